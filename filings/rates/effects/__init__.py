"""A letter's effect on bills and on revenue."""
