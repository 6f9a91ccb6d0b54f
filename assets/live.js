// Holds a model page's scenario, and keeps the view and the address in step with it.
// One request is in flight at a time: Dash drops a superseded reply, so a request per move would
// draw almost nothing during a drag.
{
  const REST_MS = 200;
  const SILENCE_MS = 15000;
  let lastTag = 0;

  epiecon.Live = class {
    constructor(root, setup) {
      Object.assign(this, { root, setup, scenario: structuredClone(setup.scenario) });
      this.controls = new epiecon.ControlSet(root, setup.controls, this.scenario.values, (values) => {
        Object.assign(this.scenario.values, values);
        this.update();
      });
      this.screen = new epiecon.Screen(root, setup);
      this.job = epiecon.jobs.get("refine");
      this.job.onAnswer = (view) => this.refined(view);
      this.job.onRetry = () => this.update();
      this.openTab(this.scenario.view.tab);
    }

    get active() {
      return this.root.isConnected && location.pathname.replace(/\/$/, "") === this.setup.path;
    }

    // What the numbers depend on, unlike the title or the open tab.
    get subject() {
      return JSON.stringify([this.scenario.values, this.scenario.baseline]);
    }

    grab() {
      this.moving = true;
      this.inSight = this.screen.cardsInSight();
    }

    release() {
      if (!this.moving) return;
      this.moving = false;
      this.update();
    }

    openTab(key) {
      this.screen.openTab(key);
      this.setView({ tab: key });
    }

    // For keys that travel in the link but change no number. Null removes one.
    setView(keys) {
      const entries = Object.entries({ ...this.scenario.view, ...keys });
      this.scenario.view = Object.fromEntries(entries.filter(([, value]) => value !== null));
      this.update();
    }

    update() {
      clearTimeout(this.rest);
      this.root.dataset.state = "drawing";
      if (this.refining !== this.subject || this.job.tag == null) this.job.stop();
      this.outdated = true;
      if (!this.sent) this.send();
    }

    send() {
      if (!this.active) return;
      this.outdated = false;
      const moving = Boolean(this.moving);
      this.sent = { ...structuredClone(this.scenario), tag: ++lastTag, moving, cards: moving ? this.inSight : null };
      this.silence = setTimeout(() => this.fail("The server did not answer."), SILENCE_MS);
      epiecon.store("live-request", this.sent);
    }

    receive({ tag, view, error }) {
      const request = this.sent;
      if (tag !== request?.tag) return;
      if (error) return this.fail(error);
      clearTimeout(this.silence);
      this.sent = null;
      if (!this.active) return;
      const newest = !this.outdated;
      // The server solves the next request while this view is drawn.
      if (!newest) this.send();
      setTimeout(() => this.show(view, request, newest && !request.moving));
    }

    async show(view, request, settled) {
      if (request.view.tab !== this.scenario.view.tab) return;
      const current = () => settled && !this.sent && this.active;
      if (current()) this.settle(view, request);
      await this.screen.draw(view, request, this.controls.byKey);
      if (current() && this.shown === view) this.root.dataset.state = view.final ? "final" : "refining";
    }

    settle(view, request) {
      this.shown = view;
      if (view.query !== this.query) {
        this.query = view.query;
        history.replaceState(history.state, "", `${this.setup.path}?${view.query}`);
        epiecon.store("scenario", { model: request.model, query: view.query });
      }
      this.whenSettled?.();
      this.whenSettled = null;
      if (view.final) this.job.stop();
      else if (this.job.tag == null) this.rest = setTimeout(() => this.refine(request), REST_MS);
    }

    refine(request) {
      if (!this.active) return;
      this.refining = this.subject;
      this.job.start(request);
    }

    refined(view) {
      if (this.moving || this.refining !== this.subject) return;
      const request = this.job.payload;
      if (request.tag === lastTag) this.show(view, request, true);
      else this.update();
    }

    fail(words) {
      clearTimeout(this.silence);
      this.sent = null;
      this.root.dataset.state = "failed";
      this.job.stop();
      this.job.show("failed", `${words} The charts do not show the current setting.`);
    }
  };

  epiecon.onRender(() => {
    const root = document.querySelector(".model-page");
    if (root && epiecon.live?.root !== root) epiecon.live = new epiecon.Live(root, JSON.parse(root.dataset.setup));
  });

  dash_clientside.live = { receive: (reply) => void (reply && epiecon.live?.receive(reply)) };
}
