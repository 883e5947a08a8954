using EdgeController.Series.Cells;
using EdgeController.Series.Formats;
using EdgeController.Text;

namespace EdgeController.Series.Tables;

/// <summary>
/// What a file says of its column's unit:
/// in the heading, in a row under it, in a cell on each row, or after each number.
/// </summary>
internal sealed class StatedUnit(Account account)
{
    private string _cell = "";
    private int _column = -1;
    private SeriesUnit? _afterNumbers;

    public SeriesUnit? Unit { get; private set; }

    /// <summary>From the middle of the heading, where it may mean something else.</summary>
    public SeriesUnit? Hinted { get; private set; }

    public PriceUnit? Price { get; private set; }

    /// <summary>A unit that is neither power nor energy nor a price, such as m³.</summary>
    public string? Foreign => Unit is null && Price is null && _cell != "" ? _cell : null;

    /// <summary>The first row whose unit differs from those before it.</summary>
    public InputException? Change { get; private set; }

    public void Begin(Table table)
    {
        var above = table.TextsAbove(table.Column).ToList();
        State(above.Select(SeriesUnits.In).FirstOrDefault(unit => unit is not null), table.Heading.Line);
        Price ??= above.Select(PriceUnit.In).FirstOrDefault(price => price is not null);
        Hinted ??= above.Select(SeriesUnits.Within).FirstOrDefault(unit => unit is not null);
        _column = UnitColumn(
            table,
            isStatedAbove: above.Exists(text => SeriesUnits.In(text) is not null || PriceUnit.In(text) is not null)
        );
    }

    /// <returns>The number's value in the unit of the first.</returns>
    public double Take(Row row, NumberText number)
    {
        if (
            _column >= 0
            && number.IsNumber
            && row[_column] is { IsEmpty: false } cell
            && !cell.Equals(_cell, StringComparison.OrdinalIgnoreCase)
        )
        {
            TakeCell(cell.ToString(), row.Line);
        }

        if (number.Unit is not { } unit)
            return number.Value;

        // A dashboard writes 800 W on one row and 1.2 kW on the next.
        _afterNumbers ??= Unit ?? unit;
        State(unit.IsEnergy() == _afterNumbers.Value.IsEnergy() ? _afterNumbers : unit, row.Line);
        return number.Value * unit.WattsPerUnit(1) / _afterNumbers.Value.WattsPerUnit(1);
    }

    private static int UnitColumn(Table table, bool isStatedAbove)
    {
        bool Holds(int column, Func<string, bool> isUnit) => table.Sample.Exists(row => isUnit(row.Text(column)));
        var next = table.Column + 1;
        if (Holds(next, text => SeriesUnits.Named(text) is not null || PriceUnit.In(text)?.Text == text))
            return next;
        if (isStatedAbove)
            return -1;

        // One column of units serves the numbers before it, or else the only ones. In 'usage, unit, cost' it is not the cost's.
        int[] others = [.. table.OtherColumns()];
        bool HasAmounts(int column) =>
            Holds(column, text => NumberText.Parse(text) is { IsNumber: true } number && !double.IsInteger(number.Value));
        bool IsOurs(int column) =>
            column > table.Column
                ? !others.Any(between => between > table.Column && between < column && HasAmounts(between))
                : !others.Any(before => before < table.Column && HasAmounts(before));
        var named = others.Where(column => Words.Unit().IsMatch(table.Heading[column]));
        var described = others.Where(column => Holds(column, text => text.EndsWith(')') && SeriesUnits.In(text) is not null));

        // A bare unit just after a number is that number's.
        var bare = others.Where(column =>
            Holds(column, text => SeriesUnits.Named(text) is not null) && !Holds(column - 1, text => NumberText.Parse(text).IsNumber)
        );
        return named.OrderBy(column => column < table.Column).Concat(described).Concat(bare).Where(IsOurs).DefaultIfEmpty(-1).First();
    }

    private void TakeCell(string cell, int line)
    {
        var unit = SeriesUnits.In(cell);
        if (_cell != "" && (unit is null || unit != Unit))
            Change ??= Changed(cell, line);
        _cell = cell;
        Price ??= PriceUnit.In(cell);
        State(unit, line);
    }

    private void State(SeriesUnit? unit, int line)
    {
        Unit ??= unit;
        if (unit is not null && unit != Unit)
            Change ??= Changed(unit.Value.Symbol(), line);
    }

    private InputException Changed(string unit, int line) =>
        account.Fault(line, $"The unit changes to {UserText.Quote(unit)} here", "Choose the rows of one quantity with --where");
}
