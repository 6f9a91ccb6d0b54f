// The Calibrate page. Each view holds the user's choices, and sends them whole after every change.
// They last as long as the browser's tab, and never enter the address, since they hold uploads' keys.
{
  const { setText } = epiecon;
  const JOBS = { cases: "calibrate", episode: "episode" };
  const KEPT_BY_RESET = ["source", "upload", "file:"];
  let page;

  function session(name, value) {
    try {
      if (value !== undefined)
        sessionStorage.setItem(`epiecon-calibrate-${name}`, JSON.stringify(value));
      return JSON.parse(sessionStorage.getItem(`epiecon-calibrate-${name}`));
    } catch {
      return null; // Storage is blocked; the choices then last until the page is left.
    }
  }

  const isAmong = (key, names) =>
    names.some((name) => (name.endsWith(":") ? key.startsWith(name) : key === name));
  const uploadKeys = (choices) => Object.values(choices).flatMap((value) => value.key ?? []);

  // A chart's picture file quotes the title.
  function entitle() {
    document.title = [page.view.caveat, "Calibrate", "epiecon"].filter(Boolean).join(" · ");
  }

  class View {
    constructor(key, root) {
      Object.assign(this, { key, root, name: JOBS[key], choices: session(key) ?? {} });
      this.form = new epiecon.CalibrateForm(root, this);
      this.job = epiecon.jobs.get(this.name);
      this.job.onAnswer = (answer) => this.show(answer);
    }

    change(change) {
      this.note(change);
      this.run();
    }

    note({ sets = {}, clears = [] }) {
      const before = uploadKeys(this.choices);
      const kept = Object.entries(this.choices).filter(([key]) => !isAmong(key, clears));
      const entries = Object.entries({ ...Object.fromEntries(kept), ...sets });
      this.choices = Object.fromEntries(entries.filter(([, value]) => value !== null));
      session(this.key, this.choices);
      const after = uploadKeys(this.choices);
      for (const key of before) if (!after.includes(key)) epiecon.uploads.forget(page.setup, key);
    }

    run() {
      this.fresh = true;
      this.root.dataset.state = "working";
      this.job.start(this.request());
    }

    request() {
      return this.choices;
    }

    show({ fields, wanted, about, report, files, sets, caveat, allLoaded }) {
      this.note({ sets });
      Object.assign(this, { files, caveat });
      entitle();
      this.form.show(fields, wanted);
      dash_clientside.set_props(`${this.name}-about`, { children: about });
      dash_clientside.set_props(`${this.name}-report`, { children: report });
      page.root.querySelector("[data-action=calibrate-download]").hidden = allLoaded;
      this.awaited = report.props.id;
    }

    // Dash draws the report a moment after it is given it.
    rendered() {
      if (!this.awaited || !document.getElementById(this.awaited)) return;
      this.awaited = null;
      if (this.job.tag == null) this.root.dataset.state = "final";
      if (this.refocus && document.activeElement === document.body)
        this.root.querySelector(".step[aria-pressed=true]")?.focus();
      this.refocus = false;
    }

    // Resolves to nothing if the file was refused, and says why.
    async upload(file) {
      const words = this.root.querySelector(".upload-words");
      const say = (text, failed = false) => {
        setText(words, text);
        words.classList.toggle("problem", failed);
      };
      try {
        say(`Sending ${file.name}…`);
        const upload = await epiecon.uploads.send(page.setup, file, (share) =>
          say(`Sending ${file.name}: ${Math.round(100 * share)}%`),
        );
        say("");
        if (this.root.isConnected) return upload;
        epiecon.uploads.forget(page.setup, upload.key);
      } catch (error) {
        say(error.message, true);
      }
    }

    download(key) {
      const name = `epiecon calibrate ${this.caveat} ${key}`.toLowerCase().replace(/ +/g, "-");
      epiecon.saveCsv(this.files[key].text, `${name}.csv`);
    }
  }

  class CasesView extends View {
    change(change) {
      super.change(change);
      const { episode } = page.views;
      if (episode?.choices["series:cases"] !== "first-view") return;
      episode.note({ clears: ["step", "fitted:cases", "fitted:market"] });
      episode.fresh = false;
    }

    async take([file]) {
      const turn = (this.turn = Symbol());
      const upload = await this.upload(file);
      if (!upload) return;
      if (turn !== this.turn) return epiecon.uploads.forget(page.setup, upload.key);
      this.change({ sets: { source: "upload", upload }, clears: page.setup.ofTheFile });
    }

    onPublicData() {
      if ((this.choices.source ?? "example") !== "example") return this.run();
      this.change({ sets: { source: "jhu-2020" }, clears: page.setup.ofTheFile });
    }
  }

  class EpisodeView extends View {
    request() {
      return { ...this.choices, first_view: page.views.cases.choices };
    }

    async take(files) {
      for (const file of files) {
        const upload = await this.upload(file);
        if (!upload) break;
        this.note({
          sets: { [`file:${Date.now()}-${files.indexOf(file)}`]: upload },
          clears: ["step", "fitted:"],
        });
      }
      this.run();
    }
  }

  function open(key) {
    page.view = page.views[key] ?? page.views.cases;
    session("view", page.view.key);
    for (const view of Object.values(page.views)) {
      const chosen = view === page.view;
      Object.assign(page.root.querySelector(`[data-view=${view.key}]`), {
        ariaSelected: chosen,
        tabIndex: chosen ? 0 : -1,
      });
      view.root.toggleAttribute("data-open", chosen);
    }
    entitle();
    if (!page.view.fresh) page.view.run();
  }

  function downloaded({ problems, loaded }) {
    const job = epiecon.jobs.get("public-data");
    if (problems.length) job.show("failed", problems.join(" "));
    else job.show("done", "The public data are loaded, here and for “Paper against computed”.");
    if (!loaded.length) return;
    const { cases, episode } = page.views;
    if (loaded.includes("jhu-2020")) cases.onPublicData();
    else cases.run();
    if (episode) episode.fresh = false;
    open(page.view.key);
  }

  epiecon.onRender(() => {
    const root = document.querySelector(".calibrate");
    if (root && root !== page?.root) {
      const panels = [...root.querySelectorAll("[data-panel]")];
      if (!panels.length || !panels.every((panel) => panel.querySelector(".report"))) return;
      page = { root, setup: JSON.parse(root.dataset.setup), views: {} };
      for (const panel of panels) {
        const key = panel.dataset.panel;
        page.views[key] = new (key === "cases" ? CasesView : EpisodeView)(key, panel);
      }
      epiecon.jobs.get("public-data").onAnswer = downloaded;
      epiecon.cards.loadPlotly();
      open(session("view"));
    }
    if (root) for (const view of Object.values(page.views)) view.rendered();
  });

  epiecon.on("click", ".calibrate [data-view]", (tab) => open(tab.dataset.view));
  epiecon.onAction("calibrate-download", () => epiecon.jobs.get("public-data").start("all"));
  epiecon.onAction("calibrate-csv", (button) => page.view.download(button.dataset.file));
  epiecon.onAction("calibrate-change", (button) => {
    page.view.refocus = true;
    page.view.change(JSON.parse(button.dataset.change));
  });
  epiecon.onAction("calibrate-reset", () => {
    const { view } = page;
    const others = Object.keys(view.choices).filter((key) => !isAmong(key, KEPT_BY_RESET));
    view.change({ sets: Object.fromEntries(others.map((key) => [key, null])) });
  });
  epiecon.onAction("calibrate-file", () => {
    const { view } = page;
    epiecon.uploads.pick(view.key === "episode", (files) => view.take(files));
  });
  epiecon.onAction("calibrate-paste", (button) =>
    page.view.take([
      new File([button.parentElement.querySelector("textarea").value], "Pasted table"),
    ]),
  );

  // A file may be dropped anywhere on the page.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!page?.root.isConnected || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      page.root.toggleAttribute("data-dragging", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length)
        page.view.take([...event.dataTransfer.files]);
    });
  }
}
