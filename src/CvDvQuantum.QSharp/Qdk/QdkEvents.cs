using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CvDvQuantum.QSharp.Qdk;

/// <summary>Something that a running program reports.</summary>
internal abstract record QdkEvent
{
    /// <summary>Reads an event, or gives null for a kind that we do not use. A failed shot throws.</summary>
    public static QdkEvent? Parse(string json)
    {
        if (json.StartsWith("{\"type\": \"DumpMachine\"", StringComparison.Ordinal))
            return QdkDump.ParseState(Encoding.UTF8.GetBytes(json));
        var message = JsonNode.Parse(json)!;
        return (string?)message["type"] switch
        {
            "Message" => new QdkMessage((string)message["message"]!),
            "Result" when (bool)message["success"]! => new QdkShot((string)message["result"]!),
            "Result" => throw QdkException.From(message["result"]!["errors"]!.AsArray()),
            _ => null,
        };
    }
}

/// <summary>The text of a <c>Message</c> call.</summary>
internal sealed record QdkMessage(string Text) : QdkEvent;

/// <summary>The end of a shot, with the entry point's value as Q# prints it.</summary>
internal sealed record QdkShot(string Value) : QdkEvent;

/// <summary>The state at a <c>DumpMachine</c> call. The QDK leaves out amplitudes under 1e-10.</summary>
/// <param name="QubitCount">The qubits that are allocated.</param>
/// <param name="Amplitudes">Bit k of an index is the qubit that was allocated kth.</param>
internal sealed record QdkDump(int QubitCount, IReadOnlyList<(long Index, Complex Value)> Amplitudes) : QdkEvent
{
    /// <summary>All the amplitudes, by index.</summary>
    public Complex[] ToArray()
    {
        var dense = new Complex[1L << QubitCount];
        foreach (var (index, value) in Amplitudes)
            dense[index] = value;
        return dense;
    }

    /// <summary>Gives null for more qubits than an index holds.</summary>
    public static QdkDump? ParseState(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        while (reader.Read() && reader.CurrentDepth < 2)
        {
            // The amplitudes are the first thing that is nested.
        }
        var (amplitudes, qubits) = (new List<(long, Complex)>(), 0);
        for (; reader.TokenType == JsonTokenType.PropertyName; reader.Read())
        {
            var index = 0L;
            qubits = 0;
            foreach (var digit in reader.ValueSpan)
            {
                if (digit is (byte)'0' or (byte)'1')
                    index |= (long)(digit - '0') << qubits++;
            }
            reader.Read();
            amplitudes.Add((index, new Complex(NextNumber(ref reader), NextNumber(ref reader))));
            reader.Read();
        }
        return qubits < 63 ? new(qubits, amplitudes) : null;
    }

    private static double NextNumber(ref Utf8JsonReader reader)
    {
        reader.Read();
        return reader.GetDouble();
    }
}
