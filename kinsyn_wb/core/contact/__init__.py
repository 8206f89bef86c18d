"""Higher pairs: planar parts that drive each other by contact, such as cams, Geneva drives, ratchets and escapements.

The method is that of configuration spaces. `model` holds the parts as the user gives them, and `system` and `shapes`
turn their formulas into numbers. `contacts` finds where two parts touch, `configuration_space` the contact curves of a
pair, and `zones` how tolerances move those. `motion_step` and `simulation` drive the parts. `space_matching` and
`failure_tests` tell whether varied parts still work. `programme`, `cam`, `cam_parts` and `geneva` generate standard
mechanisms.
"""
