// Draws the page's charts and their controls. Users' text is only ever set as text.
const USUAL_HEIGHT = 600;
const LONG_WORD = /\S{30}/;

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const readJson = id => JSON.parse(document.getElementById(id)?.textContent ?? "null");

class ChartBox {
    constructor(box) {
        this.box = box;
        this.frame = box.parentElement;
        const controls = make("div", { className: "controls" });
        const table = readJson(box.id + "-table");
        if (table) {
            this.finder = new Finder(table, () => this.draw());
            controls.append(this.finder.search, this.finder.series);
            this.frame.before(controls, this.finder.matches);
        }

        if (readJson(box.id + "-data").layout.meta?.shares) {
            this.logScale = make("input", { type: "checkbox", onchange: () => this.draw() });
            controls.appendChild(make("label")).append(this.logScale, " Log scale");
            (this.finder?.matches ?? this.frame).before(controls);
        }

        this.sideways = make("p", { className: "note", textContent: "Scroll sideways for the rest." });
        this.frame.before(this.sideways);
        addEventListener("resize", () => this.isNarrow() !== this.drawnNarrow && this.draw());
    }

    isNarrow() {
        return this.frame.clientWidth < NARROW_WIDTH;
    }

    // Plotly changes what it is given, so each drawing starts again from the page's own data.
    async draw() {
        const chart = readJson(this.box.id + "-data");
        const hints = chart.layout.meta ?? {};
        this.finder?.fill(chart);
        if (this.logScale?.checked) {
            useLogScale(chart);
        }

        // A chart with a title is the user's own, who may have laid it out anew.
        this.drawnNarrow = this.isNarrow();
        if (this.drawnNarrow && hints.grid && !chart.layout.title) {
            layOutNarrow(chart, this.frame.clientWidth);
        }

        // On a resize Plotly takes its size from the box.
        this.box.style.height = (chart.layout.height ?? USUAL_HEIGHT) + "px";
        this.box.style.minWidth = (hints.leastWidth ?? 0) + "px";
        this.sideways.hidden = (hints.leastWidth ?? 0) <= this.frame.clientWidth;
        await Plotly.newPlot(this.box, chart);
        this.box.dataset.state = "drawn";
    }
}

// A browser would break a date or a flag at its hyphens, and would let a long name stretch a table.
function controlLineBreaks() {
    for (const element of document.querySelectorAll("p, li, td:not(.number)")) {
        const pieces = element.textContent.split(/(\b\d{4}-\d\d[\d:T-]*|\b[\d.]+[eE]-\d+|--[a-z-]+|R-hat)/);
        const whole = textContent => make("span", { className: "whole", textContent });
        element.classList.toggle("long", LONG_WORD.test(element.textContent));
        element.replaceChildren(...pieces.flatMap((piece, index) => (index % 2 === 1 ? whole(piece) : ranks(piece))));
    }
}

// A lineage breaks best between its ranks.
const ranks = text => text.split(/(?<=[;|])/).flatMap((rank, index) => (index === 0 ? [rank] : [make("wbr"), rank]));

function linkSections() {
    const links = [...document.querySelectorAll("h2")].map((heading, index) => {
        heading.id = "section-" + index;
        const link = make("a", { textContent: heading.textContent });
        link.setAttribute("href", "#" + heading.id);
        return link;
    });
    const contents = make("nav");
    contents.append(...links.slice(1));
    document.querySelector(".findings > .note")?.after(contents);
}

// One chart at a time, so that the words at the top can be read at once.
async function drawCharts() {
    for (const box of document.querySelectorAll(".chart")) {
        await new Promise(resume => setTimeout(resume));
        try {
            await new ChartBox(box).draw();
        } catch (error) {
            box.textContent = "This chart could not be drawn: " + error;
            box.dataset.state = "failed";
            console.error(error);
        }
    }
}

controlLineBreaks();
linkSections();
const chartsDrawn = drawCharts();
