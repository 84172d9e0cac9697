// The log scale of a chart of proportions. Like the linear one, it follows the bands.
const MOST_DECADES = 7;
const LEAST_PLAIN_POWER = -3;
const MOST_DIVIDED_DECADES = 2.5;
const AXIS_PADDING = 0.05;

// The least and greatest value of the bands that are drawn against an axis, such as "y2".
function bandLimits(chart, axis) {
    const bands = chart.data.filter(trace => trace.yaxis === axis && trace.fill && trace.visible !== false);
    const values = bands.flatMap(band => band.y).filter(value => value > 0);
    return [values.reduce((a, b) => Math.min(a, b), 1), values.reduce((a, b) => Math.max(a, b), 0)];
}

function useLogScale(chart) {
    for (const axis of new Set(chart.data.map(trace => trace.yaxis ?? "y"))) {
        const settings = chart.layout[axis.replace("y", "yaxis")];
        const [lowest, highest] = bandLimits(chart, axis);

        // Where the linear axis holds samples beyond the bands, so does this one.
        const [from, to] = settings.range ?? [lowest, highest];
        const top = Math.log10(Math.min(1, to));
        const bottom = Math.max(Math.log10(from > 0 ? Math.min(from, lowest) : lowest), top - MOST_DECADES);
        const padding = AXIS_PADDING * (top - bottom);
        const range = [bottom - padding, top + padding];
        Object.assign(settings, { type: "log", range }, logTicks(range));
    }
}

// Left to itself, Plotly labels every digit of a decade, and they run together.
function logTicks([bottom, top]) {
    if (top - bottom < MOST_DIVIDED_DECADES) {
        return top - bottom < 1 ? {} : { dtick: "D2" };
    }

    // A long run of zeros would not fit beside the axis.
    const percent = power => (power < LEAST_PLAIN_POWER ? `1e−${-power}%` : `${Number("1e" + power)}%`);
    const highest = Math.floor(top);
    const powers = Array.from({ length: highest - Math.ceil(bottom) + 1 }, (_, index) => highest - index);
    return { tickvals: powers.map(power => 10 ** power), ticktext: powers.map(power => percent(power + 2)) };
}
