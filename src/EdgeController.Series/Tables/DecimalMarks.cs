using EdgeController.Series.Cells;
using EdgeController.Series.Repair;
using EdgeController.Text;

namespace EdgeController.Series.Tables;

/// <summary>Gathers what a column's numbers show of their decimal mark, and then settles those that could be read either way.</summary>
internal sealed class DecimalMarks(char? separator, Account account)
{
    /// <summary>So many whole numbers below a thousand are no accident.</summary>
    private const int ManySmallWholes = 10;

    private Example? _point;
    private Example? _comma;
    private Example? _doubtfulPoint;
    private Example? _doubtfulComma;
    private Example? _text;
    private bool _keepsLastZero;
    private int _smallWholes;

    public void Take(NumberText number, ReadOnlySpan<char> text, int line)
    {
        switch (number.Kind, number.Mark)
        {
            case (CellKind.Text, _):
                _text ??= new(text.ToString(), line);
                break;
            case (CellKind.DoubtfulPoint, _):
                _doubtfulPoint ??= new(text.ToString(), line);
                break;
            case (CellKind.DoubtfulComma, _):
                _doubtfulComma ??= new(text.ToString(), line);
                _keepsLastZero |= text.EndsWith('0');
                break;
            case (_, DecimalMark.Point):
                _point ??= new(text.ToString(), line);
                break;
            case (_, DecimalMark.Comma):
                _comma ??= new(text.ToString(), line);
                break;
            case (CellKind.Number, _) when number.Value is >= 1 and < 1000:
                _smallWholes++;
                break;
        }
    }

    /// <exception cref="InputException">A cell is no number, or the mark is in doubt.</exception>
    public void Settle(Readings readings, DecimalMark? given, Table table)
    {
        if (_text is not null)
            throw account.Fault(_text.Line, $"{UserText.Quote(_text.Text)} is not a number", "Correct it, or leave the cell empty");
        var mark = given ?? Deduce(table);
        if ((mark == DecimalMark.Comma ? _point : _comma) is { } odd)
        {
            throw account.Fault(
                odd.Line,
                $"{UserText.Quote(odd.Text)} is not a number with a decimal {mark.ToString().ToLowerInvariant()}",
                "Correct it, or leave the cell empty"
            );
        }

        var partsThousands = mark == DecimalMark.Comma ? CellKind.DoubtfulPoint : CellKind.DoubtfulComma;
        for (var i = 0; (mark == DecimalMark.Comma ? _doubtfulPoint : _doubtfulComma) is not null && i < readings.Count; i++)
        {
            if (readings.KindOf(i) == partsThousands)
                readings.Values[i] = Math.Round(1000 * readings.Values[i], 6);
        }
    }

    private DecimalMark Deduce(Table table)
    {
        if (_comma is not null)
        {
            account.Understood("The numbers have a decimal comma.");
            return DecimalMark.Comma;
        }

        if (_doubtfulComma is null)
            return _point is null && _doubtfulPoint is not null ? JudgePoint(_doubtfulPoint, table) : DecimalMark.Point;

        // 4,020 alone may be four or four thousand.
        // But a writer that keeps a last zero would not write its other values with no decimals at all.
        if (_point is null && !(_doubtfulPoint is null && _keepsLastZero && _smallWholes >= ManySmallWholes))
            throw Ambiguous(_doubtfulComma);
        account.Understood($"The comma in {UserText.Quote(_doubtfulComma.Text)} parts thousands; if not, give --decimal comma.");
        return DecimalMark.Point;
    }

    /// <summary>Every point in the column has three digits after it, as in 1.250.</summary>
    private DecimalMark JudgePoint(Example example, Table table)
    {
        bool RowsShow(DecimalMark mark) =>
            table.Sample.Exists(row => table.OtherColumns().Any(column => NumberText.Parse(row[column]).Mark == mark));
        if (_smallWholes > 0 || (RowsShow(DecimalMark.Comma) && !RowsShow(DecimalMark.Point)))
            throw Ambiguous(example);

        // Spreadsheets write semicolons where the decimal mark is a comma.
        if (separator == ';' && !RowsShow(DecimalMark.Point))
        {
            account.Warn(
                example.Line,
                $"The point in {UserText.Quote(example.Text)} was read as the decimal mark, "
                    + "but in a file with semicolons it may part thousands",
                "Name the decimal mark: --decimal comma or --decimal point"
            );
        }

        return DecimalMark.Point;
    }

    private InputException Ambiguous(Example example) =>
        account.Fault(
            example.Line,
            $"The mark in {UserText.Quote(example.Text)} may begin decimals or part thousands",
            "Name the decimal mark: --decimal comma or --decimal point"
        );

    private sealed record Example(string Text, int Line);
}
