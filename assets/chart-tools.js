// A chart as a picture file, or as a table of its numbers.
{
  const { parts, plain, drawTable } = epiecon.cards;
  const digits = (value) =>
    typeof value === "string" ? plain(value) : Number.isFinite(value) ? String(Number(value.toPrecision(6))) : "";

  function heading(axis) {
    const title = plain(axis.title.text);
    return axis.ticksuffix === "%" && !title.includes("%") ? `${title} (%)` : title;
  }

  // One row per x where the series share their x values, otherwise one row per point.
  epiecon.numbersOf = (plot) => {
    const [across, up] = [plot._fullLayout.xaxis, plot._fullLayout.yaxis].map(heading);
    const traces = plot._fullData;
    const heat = traces.find((trace) => trace.type === "heatmap");
    if (heat) {
      const rows = [...heat.y].flatMap((y, row) => [...heat.x].map((x, column) => [x, y, heat.z[row][column]].map(digits)));
      const name = heading({ title: { text: heat.name }, ticksuffix: heat.colorbar?.ticksuffix });
      return { head: [across, up, name], rows: rows.filter((row) => row[2]) };
    }
    const xs = [...traces[0].x];
    if (traces.every(({ x }) => x.length === xs.length && xs.every((value, at) => value === x[at]))) {
      const unit = plot._fullLayout.yaxis.ticksuffix === "%" ? " (%)" : "";
      return {
        head: [across, ...traces.map((trace) => plain(trace.name) + unit)],
        rows: xs.map((x, at) => [x, ...traces.map((trace) => trace.y[at])].map(digits)),
      };
    }
    const rows = traces.flatMap(({ name, x, y }) => [...x].map((value, at) => [name, value, y[at]].map(digits)));
    return { head: ["Series", across, up], rows: rows.filter((row) => row[2]), words: [true] };
  };

  epiecon.onAction("numbers", (button) => {
    const card = button.closest("[data-card]");
    const { plot, table } = parts(card);
    button.ariaPressed = card.toggleAttribute("data-numbers");
    if (button.ariaPressed === "true") drawTable(table, epiecon.numbersOf(plot));
  });

  // A file has no page round it, so it gets its own title, legend and white ground.
  for (const format of ["png", "svg"]) {
    epiecon.onAction(format, (button) => {
      const card = button.closest("[data-card]");
      const { plot } = parts(card);
      const title = card.querySelector("h2").textContent.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
      const layout = {
        ...plot.layout,
        title: { text: title, x: 0.02, xanchor: "left", font: { size: 17, color: "#161b26" } },
        showlegend: true,
        legend: { orientation: "h", x: 0, y: 0, yref: "container", yanchor: "bottom" },
        margin: { l: 72, r: 28, t: 56, b: 56 },
        paper_bgcolor: "#fff",
      };
      const filename = `epiecon-${location.pathname.split("/").pop()}-${card.dataset.card}`;
      const size = { width: 900, height: 540, scale: format === "png" ? 2 : 1 };
      Plotly.downloadImage({ data: plot.data, layout }, { format, filename, ...size });
    });
  }
}
