using System.Text;
using System.Text.Json;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <param name="Text">Of a name or a plain value; empty for a bracket.</param>
internal readonly record struct JsonToken(JsonTokenType Type, string Text, int Line);

/// <summary>The tokens of a JSON text of any length, read a piece at a time.</summary>
internal sealed class JsonTokens
{
    private const int DeepestNesting = 16;
    private const int PieceCharacters = 1 << 14;
    private const int LongestTokenBytes = 1 << 18;

    private readonly Encoder _encoder = Encoding.UTF8.GetEncoder();
    private readonly byte[] _bytes = new byte[LongestTokenBytes + Encoding.UTF8.GetMaxByteCount(PieceCharacters)];
    private readonly List<JsonToken> _tokens = [];
    private int _byteCount;
    private int _line = 1;

    // Several values in a row are JSON Lines.
    private JsonReaderState _state = new(
        new JsonReaderOptions
        {
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = DeepestNesting + 1,
        }
    );

    public static IEnumerable<JsonToken> Of(TextSource source)
    {
        using var text = source.Open();
        var tokens = new JsonTokens();
        var piece = new char[PieceCharacters];
        int count;
        do
        {
            count = text.Read(piece);
            foreach (var token in tokens.Take(piece.AsSpan(0, count), source.Name))
                yield return token;
        } while (count > 0);
    }

    /// <param name="piece">Empty at the end.</param>
    private List<JsonToken> Take(ReadOnlySpan<char> piece, string fileName)
    {
        if (_byteCount > LongestTokenBytes)
        {
            throw new InputException(
                fileName,
                _line,
                $"A JSON value is longer than {LongestTokenBytes} bytes",
                "Check that it is the right file"
            );
        }

        _byteCount += _encoder.GetBytes(piece.TrimEnd('\x1A'), _bytes.AsSpan(_byteCount), flush: piece.IsEmpty);
        var bytes = _bytes.AsSpan(0, _byteCount);
        var reader = new Utf8JsonReader(bytes, isFinalBlock: piece.IsEmpty, _state);
        _tokens.Clear();
        var counted = 0;
        try
        {
            while (reader.Read())
            {
                _line += bytes[counted..(int)reader.TokenStartIndex].Count((byte)'\n');
                counted = (int)reader.TokenStartIndex;
                if (reader.CurrentDepth >= DeepestNesting)
                {
                    throw new InputException(
                        fileName,
                        _line,
                        $"The JSON is nested more than {DeepestNesting} deep",
                        "Export a plain list of records"
                    );
                }

                _tokens.Add(new(reader.TokenType, TextOf(ref reader), _line));
            }
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new InputException([JsonFault.At(fileName, e as JsonException ?? new JsonException(null, null, _line - 1, 0))]);
        }

        var consumed = (int)reader.BytesConsumed;
        _line += bytes[counted..consumed].Count((byte)'\n');
        _state = reader.CurrentState;
        bytes[consumed..].CopyTo(_bytes);
        _byteCount -= consumed;
        return _tokens;
    }

    private static string TextOf(ref Utf8JsonReader reader) =>
        reader.TokenType switch
        {
            JsonTokenType.PropertyName or JsonTokenType.String => reader.GetString()!.Trim(),
            JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False or JsonTokenType.Null => Encoding.UTF8.GetString(
                reader.ValueSpan
            ),
            _ => "",
        };
}
