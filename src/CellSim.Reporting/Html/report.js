// Each chart's figure is the JSON in the element that follows it.
for (const chart of document.querySelectorAll(".chart")) {
  const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
  const axis = { automargin: true, gridcolor: "#eee", zerolinecolor: "#888", exponentformat: "none" };
  Plotly.newPlot(
    chart,
    data,
    {
      margin: { t: 10, r: 10, b: 40, l: 60 },
      font: { family: "system-ui, sans-serif", size: 13 },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" },
      hovermode: "x unified",
      ...layout,
      xaxis: { ...axis, ...layout.xaxis },
      yaxis: { ...axis, ...layout.yaxis },
    },
    { responsive: true, displaylogo: false },
  );
}
