// The Replication page's filter. A plain select, which Dash does not track, suits screen readers best.
epiecon.on("change", ".replication-filter select", ({ value }) =>
  epiecon.store("replication-verdict", value),
);
