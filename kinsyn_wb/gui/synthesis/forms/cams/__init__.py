"""The forms of the disc cam and the Geneva drive."""
