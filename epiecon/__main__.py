from epiecon.cli import main

main(prog_name="epiecon")
