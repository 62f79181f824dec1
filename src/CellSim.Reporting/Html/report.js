// Draws the charts, for the width of the screen or of the paper. Each one's figure is the JSON in the element after it.
const PAPER_WIDTH = 680;
const NARROW_WIDTH = 520;

// plotly.js sets a legend that needs several rows in columns as wide as its longest entry.
function legendHeight(data, width) {
  const lengths = data.filter((trace) => trace.name && trace.showlegend !== false).map((trace) => 48 + 7 * trace.name.length);
  if (lengths.length < 2) return 0;
  const fits = lengths.reduce((sum, length) => sum + length) < width;
  return 10 + 21 * (fits ? 1 : Math.ceil(lengths.length / Math.max(1, Math.floor(width / Math.max(...lengths)))));
}

// Breaks the labels of a few categories into lines, which read better than slanted ones.
function categoryTicks(data, width) {
  const labels = [...new Set(data.flatMap((trace) => trace.x))];
  const letters = Math.floor((width - 80) / labels.length / 6.5);
  if (labels.some((label) => label.split(" ").some((word) => word.length > letters))) return { tickangle: -90 };
  const line = new RegExp(`\\S.{0,${letters - 1}}(?= |$)`, "g");
  return { tickangle: 0, tickvals: labels, ticktext: labels.map((label) => (label.match(line) ?? []).join("<br>")) };
}

function plot(element, { data, layout, zoom }, width) {
  const narrow = width < NARROW_WIDTH;
  const axis = (own) => ({
    automargin: true,
    gridcolor: "#eee",
    zerolinecolor: "#888",
    exponentformat: "none",
    separatethousands: true,
    ...own,
    title: { standoff: 8, ...own.title },
  });
  const ticks = layout.xaxis.type === "category" ? categoryTicks(data, width) : {};
  const height = Math.min(16 * element.dataset.heightRem, layout.yaxis.type === "category" ? Infinity : 1.1 * width);
  return Plotly.react(
    element,
    data,
    {
      width,
      height: height + legendHeight(data, width - 60) + (ticks.tickangle ? 70 : 0),
      margin: { t: 10, r: narrow ? 10 : 30, b: 40, l: 50 },
      font: { family: "system-ui, sans-serif", size: narrow ? 11 : 13, color: "#222" },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal", uirevision: data.length },
      modebar: { orientation: "v" },
      hovermode: "x unified",
      hoverlabel: { namelength: -1 },
      // On a touch screen, a drag scrolls the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
      ...layout,
      xaxis: { ...ticks, ...axis(layout.xaxis) },
      yaxis: axis(layout.yaxis),
    },
    {
      displaylogo: false,
      displayModeBar: narrow ? false : "hover",
      modeBarButtons: [zoom ? ["toImage"] : ["toImage", "resetScale2d"]],
      doubleClick: zoom ? false : "reset+autosize",
      showTips: false,
    },
  );
}

// A number stays on one line with its unit, and so does an interval. In a card, a key breaks after an underscore.
for (const element of document.querySelectorAll("p, dt, dd, td")) {
  const text = element.textContent
    .replace(/(\d) (?=%|([kMG]Wh?|EUR|pu|min|h)\b)/g, "$1\u00a0")
    .replace(/± |\(\S+ to \S+\)/g, (interval) => interval.replaceAll(" ", "\u00a0"));
  const parts = element.matches("dt, dd") ? text.split(/(?<=_)/) : [text];
  element.replaceChildren(...parts.flatMap((part, index) => (index ? [document.createElement("wbr"), part] : [part])));
}

const charts = [...document.querySelectorAll(".chart")].map((element) => {
  const figure = JSON.parse(element.nextElementSibling.textContent);
  const zoom = figure.zoom && new Zoom(element, figure, () => draw());
  const draw = (width = element.clientWidth) => plot(element, zoom ? zoom.figure(width) : figure, width);
  return { draw, drawn: draw().then(() => zoom?.followDrags()) };
});
Promise.all(charts.map((chart) => chart.drawn)).then(() => document.body.classList.add("drawn"));

let drawnWidth = document.body.clientWidth;
addEventListener("resize", () => {
  if (drawnWidth === document.body.clientWidth || matchMedia("print").matches) return;
  drawnWidth = document.body.clientWidth;
  charts.forEach((chart) => chart.draw());
});
addEventListener("beforeprint", () => charts.forEach((chart) => chart.draw(PAPER_WIDTH)));
addEventListener("afterprint", () => charts.forEach((chart) => chart.draw()));
