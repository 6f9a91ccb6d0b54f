"""What every way in shares: scenarios, the cached solve, settings and HTTP. No Dash."""
