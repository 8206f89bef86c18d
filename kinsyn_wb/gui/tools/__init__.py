"""The commands other than synthesis, each with its panel."""
