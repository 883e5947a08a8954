using EdgeController.Benchmarks;

// Run it on an idle machine. Arguments choose groups; a missed target makes the exit status 1.
var groups = new Dictionary<string, Func<IEnumerable<Result>>>
{
    ["studies"] = StudySpeed.Measure,
    ["files"] = LargeFiles.Measure,
    ["planner"] = PlannerSpeed.Measure,
    ["step"] = StepSpeed.Measure,
    ["modbus"] = ModbusSpeed.Measure,
    ["reaction"] = ReactionSpeed.Measure,
    ["loop"] = LoopUnderLoad.Measure,
    ["pages"] = LoopUnderLoad.MeasurePages,
    ["footprint"] = Footprint.Measure,
};
if (args.Except(groups.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no group '{unknown}'. Use any of: {string.Join(", ", groups.Keys)}.");
    return 2;
}

var missed = 0;
foreach (var result in (args is [] ? [.. groups.Keys] : args).SelectMany(name => groups[name]()))
{
    Console.WriteLine(result);
    missed += result.IsMet ? 0 : 1;
}

return missed == 0 ? 0 : 1;
