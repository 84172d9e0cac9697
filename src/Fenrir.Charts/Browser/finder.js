// Looks up any category by name. Finder.cs packs the table, and lays out the figure that this fills.
const MOST_MATCHES = 8;
const TRACES_PER_SERIES = 3;
const SAMPLE_ROOM = 1.25;

class Finder {
    constructor(table, redraw) {
        this.table = table;
        this.redraw = redraw;
        this.category = 0;
        const bytes = Uint8Array.from(atob(table.shares), letter => letter.charCodeAt(0));
        this.codes = new DataView(bytes.buffer);
        this.search = make("input", { type: "search", placeholder: "Part of a name", ariaLabel: "Category" });
        this.search.addEventListener("input", () => this.find());
        this.series = make("select", { ariaLabel: "Series", hidden: table.series.length === 1, onchange: redraw });
        const together = table.overlaid < table.series.length ? `The ${table.overlaid} deepest series` : "All series";
        this.series.append(new Option(together), ...table.series.map(name => new Option(name)));
        this.matches = make("div", { className: "controls" });
        this.list(table.categories.keys());
    }

    find() {
        const wanted = this.search.value.trim().toLowerCase();
        const names = this.table.categories.map(name => name.toLowerCase());
        const found = [...names.keys()].filter(index => names[index].includes(wanted));

        // A whole name comes before the longer ones that hold it.
        found.sort((a, b) => (names[b] === wanted) - (names[a] === wanted));
        this.category = found[0] ?? this.category;
        this.list(found);
        this.redraw();
    }

    list(found) {
        const all = [...found];
        const buttons = all.slice(0, MOST_MATCHES).map(index => {
            const button = make("button", { textContent: this.table.categories[index] });
            button.ariaPressed = index === this.category;
            button.addEventListener("click", () => {
                this.category = index;
                this.list(all);
                this.redraw();
            });
            return button;
        });
        const more = all.length > MOST_MATCHES ? `and ${all.length - MOST_MATCHES} more` : "";
        const still = `No name holds that. Still shown: ${this.table.categories[this.category]}`;
        const remark = make("span", { className: "note long", textContent: all.length === 0 ? still : more });
        this.matches.replaceChildren(...buttons, remark);
    }

    fill(chart) {
        let place = (this.category * this.codes.byteLength) / this.table.categories.length;
        const next = () => {
            const code = this.codes.getUint16(place, true);
            place += Uint16Array.BYTES_PER_ELEMENT;
            return this.share(code);
        };
        const alone = this.series.selectedIndex - 1;
        this.table.series.forEach((_, series) => {
            const traces = chart.data.slice(TRACES_PER_SERIES * series, TRACES_PER_SERIES * (series + 1));
            const [samples, band, line] = traces;
            samples.y = samples.x.map(next);
            const points = line.x.map(() => ({ mean: next(), lower: next(), upper: next() }));
            band.y = [...points.map(point => point.upper), ...points.map(point => point.lower).reverse()];
            line.y = points.map(point => point.mean);
            line.customdata = points.map(point => [point.lower, point.upper]);
            const visible = alone < 0 ? series < this.table.overlaid : series === alone;
            traces.forEach(trace => (trace.visible = visible));
        });
        const top = Math.min(1, SAMPLE_ROOM * bandLimits(chart, "y")[1]);
        chart.layout.yaxis.range = [-AXIS_PADDING * top, (1 + AXIS_PADDING) * top];
    }

    share(code) {
        if (code === this.table.blank) {
            return null;
        }

        return code === this.table.zero ? 0 : Math.exp(-code / this.table.stepsPerLog);
    }
}
