namespace EdgeController.Series.Formats;

/// <summary>One row of cells, from a file of any format. It is valid only until the next is read, unless it is held.</summary>
internal abstract class Row
{
    /// <summary>From 1. In a workbook, the row's number in its sheet.</summary>
    public abstract int Line { get; }

    public abstract int Count { get; }

    /// <summary>The sheet, array or channel that it belongs to. Each has a heading of its own.</summary>
    public virtual string Part => "";

    /// <summary>Without spaces around it, and empty outside the row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>The format stores this cell as a number, so its point is a decimal point.</summary>
    public virtual bool IsNumber(int column) => false;

    public virtual HeldRow Hold()
    {
        var cells = new string[Count];
        for (var column = 0; column < cells.Length; column++)
            cells[column] = this[column].ToString();
        return new HeldRow(Line, cells, Part);
    }
}

internal sealed class HeldRow(int line, string[] cells, string part = "", bool[]? areNumbers = null) : Row
{
    public string[] Cells => cells;

    public int FilledCells => cells.Count(cell => cell != "");

    public override int Line => line;

    public override int Count => cells.Length;

    public override string Part => part;

    public override ReadOnlySpan<char> this[int column] => Text(column);

    public string Text(int column) => (uint)column < cells.Length ? cells[column] : "";

    public override bool IsNumber(int column) => areNumbers is not null && (uint)column < areNumbers.Length && areNumbers[column];

    public override HeldRow Hold() => this;
}
