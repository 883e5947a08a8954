using System.Buffers;

namespace EdgeController.Fieldbus.Serving;

/// <summary>The device's side of one connection, free of I/O so that it runs on real and on virtual links alike.</summary>
public interface IServerSession
{
    /// <summary>Takes what arrived, which may be nothing, and appends what there is to send.</summary>
    /// <returns>False when the stream is beyond repair and must be closed.</returns>
    bool Serve(ReadOnlySpan<byte> received, IBufferWriter<byte> toSend);
}
