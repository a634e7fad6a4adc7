"""Small specs and a sample log that several tests share."""

import binwa


def waiting(weight="dt", function="sum+", parent="limavg"):
    """From each `req` to the next `ack`. Any other event is `other`."""
    return binwa.parse(waiting_text(weight, function, parent))


def waiting_text(weight="dt", function="sum+", parent="limavg"):
    return f"""alphabet: req ack
letter other: "*"
parent {parent}
  initial: q
  q -> q : req / wait
  q -> q : !req
child wait forward {function}
  initial: s
  accepting: t
  s -> s : !ack / {weight}
  s -> t : ack
"""


def strict():
    """Requests and grants must alternate, and there is no other event."""
    return binwa.parse("""alphabet: req ack idle
parent limavg
  initial: free
  free -> busy : req / wait
  busy -> free : ack
  free -> free : idle
  busy -> busy : idle
child wait forward sum+
  initial: s
  accepting: t
  s -> s : !ack / dt
  s -> t : ack
""")


SAMPLE = """\
time,key,event,note
2024-03-01T10:00:00.5,a,req,first
2024-03-01T10:00:01,b,req,"with, comma"
2024-03-01T10:00:02,a,ack,
2024-03-13T10:00:01,b,ack,café
2024-03-13T10:00:05,a,req,last
"""
"""The waits are 1.5 s and 12 days, and one is pending."""
COLUMNS = {"event": "event", "key": "key", "time": "time"}


def essence(report):
    return report.events, report.count, report.min, report.max, report.pending, sorted(report.keys)


SAMPLE_ESSENCE = (5, 2, 1.5, 12 * 86400, 1, ["a", "b"])
