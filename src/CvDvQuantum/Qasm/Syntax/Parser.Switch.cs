namespace CvDvQuantum.Qasm.Syntax;

internal sealed partial class Parser
{
    private const string Subject = "the switch's value";

    /// <summary>Gives a block that keeps the value, and tests it in a chain of if and else.</summary>
    private Block ReadSwitch()
    {
        var place = Take().Place;
        var subject = new Declaration(place, "", new("int"), Subject, Parenthesised());
        Expect("{");
        var cases = ReadCases();
        Expect("}");
        return new(place, cases is null ? [subject] : [subject, cases]);
    }

    private Block? ReadCases()
    {
        var place = token.Place;
        if (token.Spelling == "}")
            return null;
        if (Accept("default"))
            return ReadBraces();
        if (!Accept("case"))
            throw Expected("case, default or '}'");
        Descend();
        var first = Matches();
        List<(Token, Expression)> others = [];
        while (Accept(",") && token.Spelling != "{")
            others.Add((new(TokenKind.Symbol, "||", place), Matches()));
        var branch = new If(place, new Chain(first, others), ReadBraces(), ReadCases());
        depth--;
        return new(place, [branch]);

        Chain Matches() => new(new Reference(place, Subject, null), [(new(TokenKind.Symbol, "==", place), ReadExpression())]);
    }
}
