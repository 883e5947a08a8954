using System.CommandLine;
using EdgeController.Control.Equipment;
using EdgeController.Sites;
using EdgeController.Studies.Energy;

namespace EdgeController.Commands.Studies;

/// <summary>The flags that try a site with another strategy or other grid converters.</summary>
internal sealed class DesignOptions
{
    private readonly Option<DispatchKind?> _dispatch = Options.Choice<DispatchKind>(
        "--dispatch",
        "In place of the site's. --beta alone implies dual-objective."
    );
    private readonly Option<SharingKind?> _sharing = Options.Choice<SharingKind>("--sharing", "In place of the site's.");
    private readonly Option<double?> _beta = Options.Number("--beta", "P_lim, as a fraction of the smallest grid converter.", 0, 0.5);
    private readonly Option<double?> _chi = Options.Number(
        "--chi",
        "The auxiliary grid converter's fraction of the rating; 0 for one converter.",
        0,
        0.5
    );
    private readonly Option<double?> _fuse = Options.Number("--fuse", "In amperes. The grid converters are resized with it.", 1, 2000);

    public Option<double?> CellAh { get; } =
        Options.Number("--cell-ah", $"The size of one cell, for capacity fade. Default {YearStudy.UsualCellAh}.", 0.1, 2000);

    public Option[] All => [.. Changes, CellAh];

    private Option[] Changes => [_dispatch, _sharing, _beta, _chi, _fuse];

    public Site Apply(ParseResult parsed, Site site)
    {
        if (site.Spec.Topology == Topology.Rack && parsed.GetValue(_dispatch) is { } dispatch and not DispatchKind.DualObjective)
            site = site.WithRackDispatch(dispatch == DispatchKind.Planned ? RackDispatchKind.Planned : RackDispatchKind.SelfConsumption);
        var fitsRack = site.Spec.Topology == Topology.Rack && parsed.GetValue(_dispatch) != DispatchKind.DualObjective;
        if (
            !YearStudy.IsComparable(site)
            && Array.Find(Changes, option => parsed.GetResult(option) is not null && !(fitsRack && option == _dispatch)) is { } stray
        )
        {
            throw Options.Usage($"{stray.Name} is for a DC site with a grid converter", "Remove it, and change the site file instead");
        }

        if (site.Spec.Topology == Topology.Rack)
            return site;
        site = parsed.GetValue(_fuse) is { } fuseA ? site.WithFuse(fuseA) : site;
        site = parsed.GetValue(_chi) is { } chi ? site.WithChi(chi) : site;
        var beta = parsed.GetValue(_beta);
        return site.With(settings =>
            settings with
            {
                Dispatch =
                    beta == 0 && parsed.GetValue(_dispatch) != DispatchKind.Planned
                        ? DispatchKind.SelfConsumption
                        : parsed.GetValue(_dispatch) ?? (beta is null ? settings.Dispatch : DispatchKind.DualObjective),
                Sharing = parsed.GetValue(_sharing) ?? settings.Sharing,
                Beta = beta ?? settings.Beta,
            }
        );
    }
}
