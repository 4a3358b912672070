# The settings are listed in docs/settings.md.
timers:
  enabled: true

# To have an intent answered aloud:
# dialogue:
#   replies:
#     GetTime: It is {time}.
