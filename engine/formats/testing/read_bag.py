"""Prints a bag's messages as python3-rosbag decodes them, in the JSON of `sightline cat`."""

import base64
import json
import math
import sys

import rosbag


def plain(value, ros_type):
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    if isinstance(value, (list, tuple)):
        return [plain(element, ros_type.split("[")[0]) for element in value]
    if ros_type in ("time", "duration"):
        return {"sec": value.secs, "nsec": value.nsecs}
    if ros_type in ("int64", "uint64"):
        return str(value)
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if hasattr(value, "_slot_types"):
        fields = zip(value.__slots__, value._slot_types)
        return {name: plain(getattr(value, name), kind) for name, kind in fields}
    # JSON.stringify drops the sign of a zero.
    return 0 if isinstance(value, float) and value == 0 else value


with rosbag.Bag(sys.argv[1]) as bag:
    messages = [
        {"topic": topic, "logTime": str(time.to_nsec()), "message": plain(message, "")}
        for topic, message, time in bag.read_messages()
    ]
print(json.dumps(messages))
