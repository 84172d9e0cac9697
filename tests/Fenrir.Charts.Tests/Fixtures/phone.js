// The body of a function that returns all that is wrong with a page 390 pixels wide.
const faults = [];
const right = document.documentElement.getBoundingClientRect().right;
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1;

// The correlations scroll sideways, and their slanted labels have boxes that overlap.
for (const chart of document.querySelectorAll(".chart:not(#correlations)")) {
    const labels = [...chart.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    if (labels.length === 0) {
        faults.push(`${chart.id} is empty`);
    }

    labels.forEach(([text, box], index) => {
        const other = labels.slice(0, index).find(([, earlier]) => overlap(box, earlier));
        if (other || box.left < 0 || box.right > right) {
            faults.push(`${chart.id}: ${text} meets ${other?.[0] ?? "the edge"}`);
        }
    });
}

for (const element of document.querySelectorAll("p, li, td, button")) {
    if (element.getBoundingClientRect().right > right || element.scrollWidth > element.clientWidth + 1) {
        faults.push(`too wide: ${element.textContent}`);
    }

    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        for (const number of texts.currentNode.data.matchAll(/(?<=^|[ (])−?\d[\d.,-]*\d/g)) {
            const range = new Range();
            range.setStart(texts.currentNode, number.index);
            range.setEnd(texts.currentNode, number.index + number[0].length);
            if (range.getClientRects().length > 1) {
                faults.push(`split: ${number[0]}`);
            }
        }
    }
}

return faults;
