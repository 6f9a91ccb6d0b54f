// A chart as a picture file, or as a table of its numbers.
{
  const { parts, plain, drawTable } = epiecon.cards;
  const digits = (value) =>
    typeof value === "string"
      ? plain(value)
      : Number.isFinite(value)
        ? String(Number(value.toPrecision(6)))
        : "";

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
      const rows = [...heat.y].flatMap((y, row) =>
        [...heat.x].map((x, column) => [x, y, heat.z[row][column]].map(digits)),
      );
      const name = heading({ title: { text: heat.name }, ticksuffix: heat.colorbar?.ticksuffix });
      return { head: [across, up, name], rows: rows.filter((row) => row[2]) };
    }
    const xs = [...traces[0].x];
    if (
      traces.every(({ x }) => x.length === xs.length && xs.every((value, at) => value === x[at]))
    ) {
      const unit = plot._fullLayout.yaxis.ticksuffix === "%" ? " (%)" : "";
      return {
        head: [across, ...traces.map((trace) => plain(trace.name) + unit)],
        rows: xs.map((x, at) => [x, ...traces.map((trace) => trace.y[at])].map(digits)),
      };
    }
    const rows = traces.flatMap(({ name, x, y }) =>
      [...x].map((value, at) => [name, value, y[at]].map(digits)),
    );
    return { head: ["Series", across, up], rows: rows.filter((row) => row[2]), words: [true] };
  };

  epiecon.onAction("numbers", (button) => {
    const card = button.closest("[data-card]");
    const { plot, table } = parts(card);
    button.ariaPressed = card.toggleAttribute("data-numbers");
    if (button.ariaPressed === "true") drawTable(table, epiecon.numbersOf(plot));
  });

  // An SVG file that holds a control character does not open.
  const escaped = (text) =>
    text
      .replace(/\p{Cc}/gu, "")
      .replaceAll("&", "&amp;")
      .replaceAll("<", "&lt;")
      .replaceAll(">", "&gt;");

  // A file has no page round it, so it says what it shows and where it came from.
  for (const format of ["png", "svg"]) {
    epiecon.onAction(format, async (button) => {
      const card = button.closest("[data-card]");
      const { data, layout } = epiecon.standalone(parts(card).plot);
      layout.title = {
        text: escaped(card.querySelector("h2").textContent),
        subtitle: { text: escaped(document.title), font: { size: 11 } },
        x: 0.02,
        xanchor: "left",
        font: { size: 17, color: "#161b26" },
      };
      layout.margin = { l: 72, r: 28, t: 72, b: 56 };
      const filename = `epiecon-${location.pathname.split("/").filter(Boolean).pop()}-${card.dataset.card}`;
      const size = { width: 900, height: 540, scale: format === "png" ? 2 : 1 };
      await Plotly.downloadImage({ data, layout }, { format, filename, ...size });
    });
  }
}
