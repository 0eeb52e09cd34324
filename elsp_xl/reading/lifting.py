"""The words, in any language, by which a flag or a cell function's argument lifts a setting."""

FREE_CYCLE = ("free", "libre")
NO_SERVICE_LEVEL = ("none", "ninguno", "ninguna")
