"""The verdict on what a morph object really plays."""
