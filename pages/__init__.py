"""What each page holds, and the callbacks that keep it live."""
