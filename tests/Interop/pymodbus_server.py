"""A pymodbus server whose registers hold their own address: tcp PORT, rtu+tcp PORT or rtu PATH."""
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server import StartSerialServer, StartTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer

kind, place = sys.argv[1:]
tables = {name: ModbusSequentialDataBlock(0, list(range(200))) for name in ("hr", "ir")}
tables |= {name: ModbusSequentialDataBlock(0, [i % 3 == 0 for i in range(200)]) for name in ("co", "di")}
context = ModbusServerContext(slaves=ModbusSlaveContext(zero_mode=True, **tables), single=True)
if kind == "rtu":
    StartSerialServer(context=context, framer=ModbusRtuFramer, port=place, baudrate=19200)
else:
    framer = ModbusSocketFramer if kind == "tcp" else ModbusRtuFramer
    StartTcpServer(context=context, framer=framer, address=("127.0.0.1", int(place)))
