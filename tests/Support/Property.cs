using CsCheck;

namespace EdgeController.Tests.Support;

internal static class Property
{
    public static Gen<T> AnyOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>The same cases on every run, so that a failure is always a change in the code.</summary>
    public static void Holds<T>(Gen<T> cases, Action<T> check, int count = 500)
    {
        var random = new PCG(1, 20_240_601);
        for (var i = 0; i < count; i++)
        {
            var value = cases.Generate(random, null, out _);
            try
            {
                check(value);
            }
            catch (Exception e)
            {
                throw new InvalidOperationException($"Case {i} fails: {Check.Print(value)}", e);
            }
        }
    }
}
