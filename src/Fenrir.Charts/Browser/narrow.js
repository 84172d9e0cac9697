// Lays a report's chart out for a phone: its panels in one column, and its legend above them. Sizes are in pixels.
const NARROW_WIDTH = 720;
const NARROW_TICKS = 4;
const NARROW_MARGINS = { l: 52, r: 16 };
const HEADING_HEIGHT = 36;
const LEGEND_LINE = 21;
const LEGEND_SYMBOL = 45;
const LETTER_WIDTH = 7;

const axisSuffix = panel => (panel === 0 ? "" : panel + 1);

function layOutNarrow(chart, width) {
    const layout = chart.layout;
    const { panelHeight, rowGap, headings } = layout.meta.grid;
    const plotHeight = headings.length * (panelHeight + rowGap) - rowGap;
    headings.forEach((text, panel) => {
        const top = 1 - (panel * (panelHeight + rowGap)) / plotHeight;
        const bottom = Math.max(0, top - panelHeight / plotHeight);
        Object.assign(layout["xaxis" + axisSuffix(panel)], { domain: [0, 1], nticks: NARROW_TICKS });
        Object.assign(layout["yaxis" + axisSuffix(panel)], { domain: [bottom, top], automargin: true });

        // Long row labels leave the plot narrower than its heading, which must then reach over them.
        const labelled = layout["yaxis" + axisSuffix(panel)].ticktext && !layout.meta.shares;
        const anchor = labelled ? { x: 1, xanchor: "right" } : { x: 0 };
        Object.assign(layout.annotations[panel], { text, y: top }, anchor);
    });

    const above = { orientation: "h", x: 0, y: 1 + HEADING_HEIGHT / plotHeight, yanchor: "bottom" };
    layout.legend = { ...layout.legend, ...above, tracegroupgap: 0, title: { ...layout.legend?.title, side: "top" } };
    layout.margin = { ...layout.margin, ...NARROW_MARGINS, t: layout.margin.t + legendHeight(chart, width) };
    layout.height = layout.margin.t + plotHeight + layout.margin.b;

    // A finger on a chart must scroll the page.
    layout.dragmode = false;
    chart.config.displayModeBar = false;
}

// Plotly gives every entry the width of the widest, and the title a line of its own.
function legendHeight(chart, width) {
    const names = chart.data.filter(trace => trace.showlegend && trace.visible !== false).map(trace => trace.name);
    if (names.length === 0) {
        return 0;
    }

    const widest = LEGEND_SYMBOL + LETTER_WIDTH * Math.max(...names.map(name => name.length));
    const across = Math.max(1, Math.floor((width - NARROW_MARGINS.l - NARROW_MARGINS.r) / widest));
    return LEGEND_LINE * (1 + Math.ceil(names.length / across));
}
