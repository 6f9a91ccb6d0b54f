// The browser's half of pages/jobs.py. Only the answer to the newest request is ever passed on.
{
  const SILENCE_MS = 15000;
  const jobs = new Map();
  let lastTag = 0;

  class Job {
    constructor(name) {
      this.name = name;
      this.onAnswer = (answer) => epiecon.store(`${name}-answer`, answer);
    }

    get strip() {
      return document.querySelector(`[data-job="${this.name}"]`);
    }

    start(payload) {
      if (payload == null) return this.stop();
      this.payload = payload;
      this.owner = this.strip;
      if (this.owner.dataset.looksFirst !== "true") return this.launch();
      this.stop();
      this.send("ask", SILENCE_MS);
    }

    launch(store = "start") {
      this.send(store, 1000 * Number(this.owner.dataset.seconds) + SILENCE_MS);
      this.launched = store === "start";
    }

    send(store, patience) {
      this.tag = ++lastTag;
      this.show("running", "Working…");
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.fail("The server did not answer."), patience);
      epiecon.store(`${this.name}-${store}`, { tag: this.tag, payload: this.payload });
    }

    stop() {
      if (this.launched) epiecon.store(`${this.name}-stop`, ++lastTag);
      this.end("idle");
    }

    end(state, words) {
      clearTimeout(this.timer);
      this.tag = null;
      this.launched = false;
      this.show(state, words);
    }

    fail(words) {
      if (this.tag === null) return;
      this.stop();
      this.show("failed", words);
    }

    show(state, words = "", share = 0) {
      const strip = this.strip;
      if (!strip) return;
      strip.dataset.state = state;
      strip.style.setProperty("--done", share);
      epiecon.setText(strip.querySelector(".job-words"), words);
    }

    // The job manager's own reports have no tag. Dash drops those of a call that a newer one has
    // replaced, but not that of a cancelled one.
    awaits(message) {
      return (
        Boolean(message) &&
        this.tag != null &&
        ("tag" in message ? message.tag === this.tag : this.launched)
      );
    }

    receive(message) {
      if ("unavailable" in message) return this.launch("direct");
      if ("failure" in message) return this.end("failed", message.failure);
      if ("refusal" in message) return this.end("refused", message.refusal);
      if (!("answer" in message)) return this.launch();
      this.end("idle");
      this.onAnswer(message.answer);
    }
  }

  const get = (name) => jobs.get(name) ?? jobs.set(name, new Job(name)).get(name);
  const named = (id) => get(id.slice(0, id.lastIndexOf("-")));
  const forCaller = (handle) => (message) => {
    const job = named(dash_clientside.callback_context.inputs_list[0].id);
    if (job.awaits(message)) handle(job, message);
  };

  epiecon.jobs = { get, named };
  dash_clientside.jobs = {
    found: forCaller((job, message) => job.receive(message)),
    reply: forCaller((job, message) => job.receive(message)),
    done: forCaller((job, message) => job.receive(message)),
    progress: forCaller((job, { share, stage }) => job.show("running", `${stage}…`, share)),
  };

  const jobOf = (button) => get(button.closest("[data-job]").dataset.job);
  epiecon.onAction("retry", (button) => {
    const job = jobOf(button);
    if (job.onRetry) job.onRetry();
    else job.start(job.payload);
  });
  epiecon.onAction("cancel", (button) => jobOf(button).fail("Cancelled."));

  // Leaving a page ends its jobs, and a strip that arrives with a request starts one.
  epiecon.onRender(() => {
    for (const job of jobs.values()) if (job.tag != null && !job.owner.isConnected) job.stop();
    for (const strip of document.querySelectorAll("[data-job]:not([data-request=null])")) {
      if (strip.started === strip.dataset.request) continue;
      strip.started = strip.dataset.request;
      get(strip.dataset.job).start(JSON.parse(strip.started));
    }
  });
}
