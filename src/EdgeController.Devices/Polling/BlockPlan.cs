using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.Polling;

/// <summary>One request and the indexes of the points or commands that it carries.</summary>
internal sealed record Block(RegisterSpan Span, int[] Members);

/// <summary>Merges values into few requests. None crosses a gap that the device may refuse, exceeds its limit, or splits a value.</summary>
internal static class BlockPlan
{
    public static IEnumerable<(PollGroup Group, Block Block)> Reads(ModbusProfile profile)
    {
        RegisterSpan[] answered = [.. profile.Readable, .. profile.Registers.Select(point => point.Extent)];
        return profile
            .Registers.Index()
            .GroupBy(point => (point.Item.Group, point.Item.IsOptional))
            .SelectMany(group =>
                Merge(group.Select(point => (point.Index, point.Item.Extent)), profile.MostRegisters, answered)
                    .Select(block => (group.Key.Group, block))
            );
    }

    /// <summary>Of the commands in RAM. The block with the mode goes last, so a mode never starts on the setpoints of the one before.</summary>
    public static IEnumerable<Block> Writes(ModbusProfile profile) =>
        Merge(
                profile.Commands.Index().Where(c => c.Item.Storage is null).Select(c => (c.Index, c.Item.Span)),
                Math.Min(Pdu.MostRegistersPerWrite, profile.MostRegisters),
                []
            )
            .OrderBy(block => block.Members.Any(member => profile.Commands[member].Field is CommandField.Mode or CommandField.Enable));

    private static List<Block> Merge(IEnumerable<(int Index, RegisterSpan Span)> values, int mostRegisters, RegisterSpan[] bridges)
    {
        var blocks = new List<Block>();
        foreach (var (index, span) in values.OrderBy(value => (value.Span.Unit, value.Span.Table)).ThenBy(value => value.Span.Address))
        {
            if (
                blocks is [.., var last]
                && last.Span.IsBeside(span)
                && Math.Max(span.End, last.Span.End) - last.Span.Address is var count
                && count <= mostRegisters
                && IsBridged(last.Span.End, span, bridges)
            )
            {
                blocks[^1] = new Block(last.Span with { Count = count }, [.. last.Members, index]);
            }
            else
            {
                blocks.Add(new Block(span, [index]));
            }
        }

        return blocks;
    }

    private static bool IsBridged(int from, RegisterSpan next, RegisterSpan[] bridges) =>
        Enumerable
            .Range(from, Math.Max(0, next.Address - from))
            .All(address => bridges.Any(bridge => bridge.Covers(next with { Address = address, Count = 1 })));
}
