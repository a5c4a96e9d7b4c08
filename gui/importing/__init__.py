"""The dialog "How this was read", which also helps a file that does not open by itself."""
