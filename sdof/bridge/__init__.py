"""Bridge decks, on a pushover: our method, the bridge paper's, and plastic analysis by hand."""
