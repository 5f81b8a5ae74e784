// Draws each figure that the server put in a .chart element.
function drawCharts(root) {
  for (const element of root.querySelectorAll(".chart:not(.js-plotly-plot)")) {
    const figure = JSON.parse(element.querySelector("script").textContent);
    const local = { locale: "page", locales: { page: { format: figure.format } } };
    element.style.height = `${figure.layout.height}px`; // On a resize, Plotly takes the element's height.
    Plotly.newPlot(element, figure.data, figure.layout, { displayModeBar: false, responsive: true, ...local });
  }
}

drawCharts(document);
document.addEventListener("htmx:beforeSwap", ({ target }) => target.querySelectorAll(".js-plotly-plot").forEach((chart) => Plotly.purge(chart)));
document.addEventListener("htmx:afterSettle", () => drawCharts(document));
