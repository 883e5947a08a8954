"""python-can on an SLCAN channel: prints COUNT frames, and answers each with its id plus one and its data reversed."""
import sys

import can

channel, count = sys.argv[1:]
with can.Bus(interface="slcan", channel=channel, bitrate=500000, sleep_after_open=0) as bus:
    print("ready")
    for _ in range(int(count)):
        frame = bus.recv(timeout=60)
        print(f"{frame.arbitration_id:03X}#{frame.data.hex().upper()}")
        bus.send(can.Message(arbitration_id=frame.arbitration_id + 1, is_extended_id=frame.is_extended_id, data=frame.data[::-1]))
