using EdgeController.Control.Components;

namespace EdgeController.Control.Sharing;

/// <param name="CapacityW">The magnitude that the converter may carry in the direction asked for; zero leaves it out.</param>
internal readonly record struct ConverterOffer(double CapacityW, LossCurve Loss);

/// <summary>Divides power among converters. A law's answer depends on its arguments alone.</summary>
internal interface ISharingLaw
{
    /// <param name="sharesW">Signed like the power and never beyond a capacity. They add up to the power, or to all capacity.</param>
    void Share(double powerW, ReadOnlySpan<ConverterOffer> offers, Span<double> sharesW);
}
