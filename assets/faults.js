// Dash gives up in silence when a callback's request fails. Try again, in case one web process of
// several has died, and then tell whoever is waiting for it.
{
  const UNREACHABLE = "The server could not be reached.";
  const PAUSES_MS = [300, 1000];
  const POLL_MS = 15000;
  const send = window.fetch;

  // Returns a function that reports a failure, unless the asker has moved on by then.
  function reporter(options) {
    const id = JSON.parse(options.body).outputs?.id;
    if (id === "live-reply") {
      const { live } = epiecon;
      const sent = live?.sent;
      return (words) => live?.sent === sent && live?.fail(words);
    }
    if (!/-(reply|found|done)$/.test(id)) return null;
    const job = epiecon.jobs.named(id);
    const { tag } = job;
    return (words) => job.tag === tag && job.fail(words);
  }

  async function persist(attempt) {
    for (const pause of PAUSES_MS) {
      try {
        const response = await attempt();
        if (response.status !== 502) return response;
      } catch (error) {
        if (error.name === "TimeoutError") throw error;
      }
      await new Promise((resume) => setTimeout(resume, pause));
    }
    return attempt();
  }

  async function complaint(response) {
    const { error } = await response.clone().json().catch(() => ({}));
    return typeof error === "string" ? error : `The server answered with an error (${response.status}).`;
  }

  window.fetch = async (address, options) => {
    const report = String(address).includes("_dash-update-component") && reporter(options);
    if (!report) return send(address, options);
    const poll = String(address).includes("cacheKey=");
    try {
      const response = await persist(() =>
        send(address, poll ? { ...options, signal: AbortSignal.timeout(POLL_MS) } : options),
      );
      if (!response.ok) report(await complaint(response));
      else if (poll && response.status === 204) report("The server has lost track of this calculation.");
      return response;
    } catch (error) {
      report(UNREACHABLE);
      throw error;
    }
  };
}
