// Draws the charts one at a time, so that the words at the top can be read at once.
(async () => {
    for (const box of document.querySelectorAll(".chart")) {
        await new Promise(resume => setTimeout(resume));
        try {
            const chart = JSON.parse(document.getElementById(box.id + "-data").textContent);
            // On a resize Plotly takes its height from the box.
            box.style.height = (chart.layout.height ?? 600) + "px";
            await Plotly.newPlot(box, chart);
            box.dataset.state = "drawn";
        } catch (error) {
            box.textContent = "This chart could not be drawn: " + error;
            box.dataset.state = "failed";
            console.error(error);
        }
    }
})();
