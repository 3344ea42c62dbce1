"""A ROS master and one node, which answers each string on /in in capitals on /out."""
import os
import sys

from rosmaster.master import Master

master = Master(0)
master.start()
os.environ["ROS_MASTER_URI"] = master.uri

import rospy
from std_msgs.msg import String

rospy.init_node("shouter", disable_signals=True, disable_rosout=True)
rospy.set_param("/suffix", "!")
out = rospy.Publisher("/out", String, queue_size=10, latch=True)
out.publish("ready")
rospy.Subscriber("/in", String, lambda text: out.publish(text.data.upper() + rospy.get_param("/suffix")))
print(master.uri, flush=True)
sys.stdin.read()
os._exit(0)
