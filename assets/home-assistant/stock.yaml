# What Home Assistant has in every language, and that a file in custom_sentences may use without defining them.
# A language's home-assistant-stock.yml adds to this, and gives these rules their articles.
expansion_rules:
  name: "{name}"
  area: "{area}"
  floor: "{floor}"

lists:
  brightness: &percent { range: { from: 0, to: 100 } }
  fan_speed: *percent
  position: *percent
  volume: *percent
  volume_step_up: *percent
  volume_step_down: { range: { from: 0, to: 100, multiplier: -1 } }
  temperature: { range: { from: 0, to: 100, fractions: halves } }
  color_temperature: { range: { from: 1000, to: 10000, step: 100 } }
  timer_hours: &count { range: { from: 1, to: 100 } }
  timer_minutes: *count
  timer_seconds: *count
  message: &anything { wildcard: true }
  search_query: *anything
  shopping_list_item: *anything
  timer_command: *anything
  timer_name: *anything
  todo_list_item: *anything
  zone: *anything
