namespace EdgeController.Output;

/// <summary>One line that is redrawn on a terminal; elsewhere, a line for every tenth of the work.</summary>
internal sealed class ProgressLine(Terminal terminal)
{
    private const string EraseLine = "\r\e[K";

    private readonly bool _redraws = terminal.Error == Console.Error && !Console.IsErrorRedirected;
    private int _lastTenth = -1;

    public void Show(string doing, double fraction)
    {
        if (_redraws)
            terminal.Error.Write($"{EraseLine}{fraction,5:0 %} {doing}");
        else if ((int)(10 * fraction) != _lastTenth)
            terminal.Progress($"{fraction,5:0 %} {doing}");
        _lastTenth = (int)(10 * fraction);
    }

    public void Clear() => terminal.Error.Write(_redraws ? EraseLine : "");
}
