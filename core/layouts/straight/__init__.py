"""The layouts with straight edges."""
