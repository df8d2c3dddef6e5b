"""What only the IDE does.

editing     finding, completing and commenting
viewing     choosing the pane and the colours
playback    making moves in the background, and playing them
watching    the recovery file, and changes on disk
"""
