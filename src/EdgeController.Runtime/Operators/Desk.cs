using EdgeController.Control.Equipment;
using EdgeController.Planning;
using EdgeController.Planning.Forecasts;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Plans;
using EdgeController.Runtime.State;
using EdgeController.Series;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Runtime.Operators;

/// <summary>Carries out operators' commands. It only ever changes what the controller is asked for, so each passes the limit stage.</summary>
internal sealed class Desk
{
    private const double LongestSetpointS = 24 * 3600;

    private readonly ControlLoop _loop;
    private readonly StateKeeper _state;
    private readonly PlanKeeper _plans;
    private StandingOrders _orders;
    private (double PowerW, TimeSpan Until)? _setpoint;
    private TimeSpan? _saveAt;

    public Desk(ControlLoop loop, StateKeeper state, PlanKeeper plans)
    {
        (_loop, _state, _plans, Site, _orders) = (loop, state, plans, loop.Site, state.LoadOrders());
        _saveAt = _orders.WereLost && state.Problem is not null ? TimeSpan.Zero : null;
        Post();
    }

    /// <summary>With the settings of the last reload.</summary>
    public Site Site { get; private set; }

    /// <summary>Why the last reload was refused; null after a good one.</summary>
    public string? ReloadProblem { get; private set; }

    /// <summary>What the last good reload could not take.</summary>
    public IReadOnlyList<string> NeedsRestart { get; private set; } = [];

    public bool HasLostOrders => _orders.WereLost;

    public TimeSpan? SetpointUntil => _setpoint?.Until;

    /// <summary>Every command but the reset, which needs a cycle to answer it.</summary>
    public CommandResult Serve(OperatorCommand command, TimeSpan now)
    {
        var before = _orders;
        try
        {
            CommandArguments With(params string[] keys) => new(command.Arguments, keys);
            var message = command.Kind switch
            {
                CommandKind.Start or CommandKind.Stop when With() is not null => Halt(command.Kind == CommandKind.Stop),
                CommandKind.Strategy => Choose(With("strategy")),
                CommandKind.LockOut => LockOut(With("module", "locked")),
                CommandKind.Setpoint => Override(With("power_w", "for_s"), now),
                CommandKind.Prices => Feed(
                    With("start", "step_minutes", "buy", "sell"),
                    ("buy", feeds => feeds.Buy),
                    ("sell", feeds => feeds.Sell)
                ),
                CommandKind.Forecast => Feed(
                    With("start", "step_minutes", "load_kw", "pv_kw"),
                    ("load_kw", feeds => feeds.LoadKw),
                    ("pv_kw", feeds => feeds.PvKw)
                ),
                CommandKind.Reload when With() is not null => Reload(),
                _ => throw new ArgumentOutOfRangeException(nameof(command)),
            };
            Post();
            _saveAt = _orders == before ? _saveAt : now;
            Keep(now);
            return new(Verdict.Done, _saveAt is null ? message : $"{message}. The disk does not take it, so a restart may undo it");
        }
        catch (CommandException e)
        {
            return e.Result;
        }
    }

    /// <summary>Saves the standing orders, if the disk has not taken them yet.</summary>
    public void Keep(TimeSpan now)
    {
        if (now >= _saveAt)
            _saveAt = _state.SaveOrders(_orders, now) ? null : now + TimeSpan.FromSeconds(10);
    }

    private static CommandException Refusal(string message) => new(Verdict.Refused, message);

    private void Post() => _loop.Instruct(_orders.For(Site) with { SetpointW = _setpoint?.PowerW }, _setpoint?.Until ?? default, Site.Spec);

    private string Halt(bool isHalted)
    {
        (_orders, _setpoint) = (
            _orders.IsHalted == isHalted ? _orders : _orders with { IsHalted = isHalted, WereLost = false },
            isHalted ? null : _setpoint
        );
        return isHalted
            ? "The converters go to their fallback, and stay there until a start"
            : "Dispatch goes on, unless a stop is latched";
    }

    private string Choose(CommandArguments arguments)
    {
        if (StandingOrders.StrategiesOf(Site) is not [_, ..] strategies)
            throw Refusal("This site has no strategies to choose from");
        var chosen = arguments.IsCleared("strategy") ? null : arguments.Choice("strategy", strategies);
        chosen = chosen == StandingOrders.StrategyOf(Site.Spec, default) ? null : chosen;
        _orders = chosen == _orders.Strategy ? _orders : _orders with { Strategy = chosen };
        return $"The strategy is {chosen ?? $"{StandingOrders.StrategyOf(Site.Spec, default)}, as in the site file"}";
    }

    private string LockOut(CommandArguments arguments)
    {
        if (Site.Spec.Topology != Topology.Rack)
            throw Refusal("Only a rack's modules can be locked out");
        var (name, isLocked) = (
            arguments.Choice("module", [.. Site.Spec.Converters.Select(module => module.Name)]),
            arguments.Flag("locked")
        );
        if (!isLocked && Site.Spec.Converters.First(module => module.Name == name).IsLockedOut)
            throw Refusal($"The site file locks {name} out; change it there, and restart");
        if (isLocked != _orders.LockedOut.Contains(name))
            _orders = _orders with { LockedOut = isLocked ? [.. _orders.LockedOut, name] : [.. _orders.LockedOut.Except([name])] };
        return isLocked ? $"{name} ramps down and stays off. That does not isolate it" : $"{name} may run again";
    }

    private string Override(CommandArguments arguments, TimeSpan now)
    {
        if (Site.Spec is { Topology: Topology.Droop or Topology.Network } or { Battery: null } || !Site.Spec.GridConverters.Any())
            throw Refusal("A setpoint needs one battery and a grid to take the difference");
        if (arguments.IsCleared("power_w"))
        {
            _setpoint = null;
            return "The strategy has the battery again";
        }

        var (powerW, life) = (arguments.Number("power_w", -1e7, 1e7), TimeSpan.FromSeconds(arguments.Number("for_s", 1, LongestSetpointS)));
        _setpoint = _orders.IsHalted ? throw Refusal("Dispatch is stopped; start it first") : (powerW, now + life);
        return $"The battery is asked for {powerW:0} W for {Durations.Format(life)}, within its limits";
    }

    private string Feed(CommandArguments arguments, params (string Key, Func<Feeds, Quarters> Into)[] lists)
    {
        if (Site.Planning is null)
            throw Refusal("The site file has no tariff");
        PowerSeries?[] series =
        [
            .. lists.Select(list => arguments.Series(list.Key, list.Key.EndsWith("_kw", StringComparison.Ordinal) ? 0 : -1e6, 1e6)),
        ];
        if (series.FirstOrDefault(given => given is not null) is not { } first)
            throw CommandArguments.Bad($"Give '{lists[0].Key}', '{lists[1].Key}' or both");
        foreach (var (list, given) in lists.Zip(series).Where(pair => pair.Second is not null))
            _plans.Tell(Site.Planning, feeds => list.Into(feeds).Merge(given!, pins: true));
        return $"Taken, from {first.Start} to {first.End}";
    }

    private string Reload()
    {
        try
        {
            var (before, reloaded) = (StandingOrders.StrategyOf(Site.Spec, default), Reloaded.From(Site));
            (Site, ReloadProblem, NeedsRestart) = (reloaded.Site, null, reloaded.NeedsRestart);

            // Whoever changes the file's strategy means it.
            _orders = before == StandingOrders.StrategyOf(Site.Spec, default) ? _orders : _orders with { Strategy = null };
            return "The control settings are taken"
                + (reloaded.NeedsRestart is [] ? "" : $". These need a restart: {string.Join(", ", reloaded.NeedsRestart)}");
        }
        catch (InputException e)
        {
            ReloadProblem = string.Join(" ", e.Errors.Take(5));
            throw CommandArguments.Bad($"The old settings stay. {ReloadProblem.TrimEnd('.')}");
        }
    }
}
