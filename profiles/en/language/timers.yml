# What timers, alarms and reminders say. Every key is needed.
# A text with a {count}, or with the hour of a {time}, may instead be one text for each plural category of the language:
# { one: ..., few: ..., other: ... }.

# What a timer can be called, unless timers.names is set.
names: [pizza, pasta, egg, rice, tea, coffee, oven, bread, cake, potato, chicken, laundry, workout]

timer:
  # One of these three is the {timer} of the others.
  plain: timer
  by-name: "{name} timer"
  by-length: timer for {length}
  started: Timer set for {length}.
  started-by-name: "{timer} set for {length}."
  left: The {timer} has {length} left.
  # More was to be taken away than is left.
  too-short: The {timer} has only {length} left.
  cancelled: The {timer} is cancelled.
  cancelled-all: "{count} timers are cancelled."
  finished: The {timer} is done.
  # It ran out while the hub was off.
  missed: The {timer} ran out {ago} ago.
  none: There is no timer.
  none-by-name: There is no {name} timer.
  none-by-length: There is no timer for {length}.
  which: "There are several timers. Name one, or say: cancel all timers."
  which-to-change: There are several timers. Name one.
  no-length: Say for how long.
  too-many: There are too many timers.

when:
  # The {when} of alarms and reminders. Its {day} is "tomorrow", a date, or one of the next three.
  at: "{day} at {time}"
  daily: every day
  weekdays: weekdays
  weekends: weekends
  passed: That time has passed.

alarm:
  started: Alarm set for {when}.
  pending: There is an alarm for {when}.
  due: It is {time}. This is your alarm.
  missed: It is {time}. Your alarm was for {when}.
  cancelled: The alarm for {when} is cancelled.
  cancelled-all: "{count} alarms are cancelled."
  none: There is no alarm.
  no-such: There is no alarm at that time.
  which: "There are several alarms. Name the time of one, or say: cancel all alarms."
  too-many: There are too many alarms.

reminder:
  started: "Reminder set for {when}: {text}."
  pending: "For {when}: {text}."
  due: "Reminder: {text}."
  missed: "Reminder from {when}: {text}."
  cancelled: "The reminder for {when} is cancelled: {text}."
  cancelled-all: "{count} reminders are cancelled."
  none: There is no reminder.
  no-such: There is no such reminder.
  which: "There are several reminders. Name one, or say: cancel all reminders."
  too-many: There are too many reminders.
