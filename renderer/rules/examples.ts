/** Each finds something in the sample recording. */
export const EXAMPLES = [
  { name: "Warnings and errors", text: "log_level >= LogLevel.WARN\n" },
  { name: "Text in a log line", text: "regex_search(log, '(?i)bump|obstacle|pedestrian')\n" },
  { name: "A jolt", text: "debounce(topic == '/imu' and msg.linear_acceleration.z > 14, 2)\n" },
  {
    name: "Fast for a while",
    text: "sustained(topic == '/odom', msg.twist.twist.linear.x > 1, 3)\n",
  },
  {
    name: "A rule file, with a title and a clip",
    text: `name: Drive
version: v1
enabled: true
rules:
  - name: Jolt
    when:
      - debounce(topic == '/imu' and msg.linear_acceleration.z > 14, 2)
    actions:
      - create_moment(f"Jolt of {msg.linear_acceleration.z:.1f} m/s²")
      - upload(before=0.1, after=0.1)
`,
  },
] as const;
