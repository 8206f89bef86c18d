"""The form of motion generation, in which a body is guided through poses."""
