"""Prime rates, and the quarterly interest rates that follow from them."""
