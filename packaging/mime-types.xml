<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mcap">
    <comment>MCAP recording</comment>
    <glob pattern="*.mcap" />
    <magic><match type="string" offset="0" value="\x89MCAP0\r\n" /></magic>
  </mime-type>
  <mime-type type="application/x-rosbag">
    <comment>ROS 1 bag</comment>
    <glob pattern="*.bag" />
    <magic><match type="string" offset="0" value="#ROSBAG V2.0" /></magic>
  </mime-type>
  <mime-type type="application/x-rosbag2-sqlite3">
    <comment>ROS 2 bag</comment>
    <sub-class-of type="application/vnd.sqlite3" />
    <glob pattern="*.db3" />
  </mime-type>
  <mime-type type="application/x-px4-ulog">
    <comment>PX4 ULog</comment>
    <glob pattern="*.ulg" />
    <magic><match type="string" offset="0" value="ULog\x01\x12\x35" /></magic>
  </mime-type>
  <mime-type type="application/x-foxe">
    <comment>Viewer extension</comment>
    <sub-class-of type="application/zip" />
    <glob pattern="*.foxe" />
  </mime-type>
</mime-info>
