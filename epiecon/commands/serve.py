import click

from epiecon.packages import import_own
from service import server


@click.command("serve")
@click.option("--host", default=server.DEFAULT_HOST, show_default=True)
@click.option(
    "--port", default=server.DEFAULT_PORT, type=click.IntRange(1, 65535), show_default=True
)
def command(host: str, port: int) -> None:
    """Run the dashboard."""
    server.check_address(host, port)
    server.serve(import_own("app").server, host, port)
