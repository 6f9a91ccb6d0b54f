// Dash gives up in silence when a callback's request fails. Tell whoever is waiting for it.
{
  const UNREACHABLE = "The server could not be reached.";
  const send = window.fetch;

  const report = (options, words) => {
    const { id } = JSON.parse(options.body).outputs ?? {};
    if (id === "live-reply") epiecon.live?.fail(words);
    else if (/-(reply|found)$/.test(id)) epiecon.jobs.named(id).fail(words);
  };

  window.fetch = async (address, options) => {
    if (!String(address).includes("_dash-update-component")) return send(address, options);
    try {
      const response = await send(address, options);
      if (!response.ok) report(options, `The server answered with an error (${response.status}).`);
      return response;
    } catch (error) {
      report(options, UNREACHABLE);
      throw error;
    }
  };
}
