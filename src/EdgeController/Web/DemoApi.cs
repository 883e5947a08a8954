using EdgeController.Output;
using EdgeController.Runtime.Operators;
using EdgeController.Simulation.RealTime;
using EdgeController.Text.Yaml;
using Microsoft.AspNetCore.Http;

namespace EdgeController.Web;

/// <summary>The routes that only <c>demo</c> has. They act on the simulated plant, never on the controller.</summary>
internal sealed class DemoApi(Playground playground)
{
    public IEnumerable<Route> Routes =>
        [
            new("GET", $"{Api.Root}/demo", Access.Read, Describe),
            Post("fault", ["fault", "target", "for_s"], Inject),
            Post("load", ["extra_w"], arguments =>
                $"The load has {playground.ExtraLoadW = arguments.Number("extra_w", -1e6, 1e6):0} W on top"
            ),
            Post("clear", [], Clear),
        ];

    private static Route Post(string name, string[] keys, Func<CommandArguments, string> act) =>
        new("POST", $"{Api.Root}/demo/{name}", Access.Command, async context =>
            await context.SendAsync(new CommandResult(Verdict.Done, act(new CommandArguments(await context.ReadBodyAsync(), keys))))
        );

    private string Clear(CommandArguments _)
    {
        playground.Clear();
        return "The plant is whole again";
    }

    private string Inject(CommandArguments arguments)
    {
        var word = arguments.Choice("fault", [.. playground.Faults.Select(fault => Field.Word(fault.Kind))]);
        var (kind, targets) = playground.Faults.First(fault => Field.Word(fault.Kind) == word);
        var (target, seconds) = (targets is [""] ? "" : arguments.Choice("target", targets), arguments.Number("for_s", 1, 3600));
        if (playground.Active.Count >= Playground.MostActive)
            throw new CommandException(Verdict.Refused, $"{Playground.MostActive} faults are enough; clear them first");
        playground.Inject(kind, target, TimeSpan.FromSeconds(seconds));
        return $"{word}{(target == "" ? "" : $" on {target}")} for {seconds:0} s";
    }

    private Task Describe(HttpContext context) =>
        context.SendJsonAsync(json =>
        {
            json.WriteNumber("extra_w", playground.ExtraLoadW);
            json.WriteObjects("faults", playground.Faults, fault =>
            {
                json.WriteString("fault", Field.Word(fault.Kind));
                json.WriteStrings("targets", fault.Targets.Where(target => target != ""));
            });
            json.WriteObjects("active", playground.Active, active =>
            {
                json.WriteString("fault", Field.Word(active.Fault.Kind));
                json.WriteString("target", active.Fault.Target);
                json.WriteRounded("left_s", active.Left.TotalSeconds, 0);
            });
        });
}
