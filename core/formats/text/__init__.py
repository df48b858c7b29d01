"""From bytes to text, and the syntax that several formats share: numbers, JSON and XML."""
