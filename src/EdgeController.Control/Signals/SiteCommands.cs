namespace EdgeController.Control.Signals;

/// <summary>The outputs of one cycle.</summary>
public sealed class SiteCommands(int converterCount)
{
    /// <summary>Null is silence, which leaves a converter to its own timeout and fallback.</summary>
    public ConverterCommand?[] Converters { get; } = new ConverterCommand?[converterCount];
}
