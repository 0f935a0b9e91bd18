using System.Buffers;

namespace Chi2Plugins.Formats;

/// <summary>A keyword of well-known text, with what its brackets hold.</summary>
/// <param name="Keyword">In capitals.</param>
/// <param name="Values">Its words, numbers and quoted texts.</param>
/// <param name="Children">The nodes within it.</param>
/// <param name="Text">All of it, as written.</param>
internal sealed record WktNode(string Keyword, List<string> Values, List<WktNode> Children, ReadOnlyMemory<char> Text)
{
    private const int Deepest = 16;

    private static readonly SearchValues<char> Ends = SearchValues.Create(",[]() \t\r\n");

    public string Name => Values.FirstOrDefault() ?? "";

    /// <summary>The nodes of a text, side by side in one with no keyword; null if its brackets or quotes do not match.</summary>
    public static WktNode? Parse(string text)
    {
        Stack<(WktNode Node, int Start)> open = new([(new WktNode("", [], [], default), 0)]);
        for (int at = 0; at < text.Length; at++)
        {
            WktNode node = open.Peek().Node;
            if (text[at] is ']' or ')' && open.Count > 1)
            {
                int start = open.Pop().Start;
                open.Peek().Node.Children.Add(node with { Text = text.AsMemory(start..(at + 1)) });
            }
            else if (text[at] != ',' && !char.IsWhiteSpace(text[at]))
            {
                int end = EndOfWord(text, at);
                bool opens = text.AsSpan(Math.Max(end, 0)).TrimStart() is ['[' or '(', ..];
                if (end <= at || open.Count > Deepest)
                {
                    return null;
                }

                if (opens)
                {
                    open.Push((new WktNode(text[at..end].ToUpperInvariant(), [], [], default), at));
                }
                else
                {
                    node.Values.Add(text[at..end].Trim('"'));
                }

                at = opens ? text.IndexOfAny(['[', '('], end) : end - 1;
            }
        }

        return open.Count == 1 ? open.Pop().Node : null;
    }

    public double? Number(int index) =>
        Formats.Number.Parse(Values.ElementAtOrDefault(index)) is double value && double.IsFinite(value) ? value : null;

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    /// <summary>The first node at any depth with one of some keywords.</summary>
    public WktNode? Find(params string[] keywords) =>
        Children.Select(child => keywords.Contains(child.Keyword) ? child : child.Find(keywords))
            .FirstOrDefault(found => found is not null);

    /// <summary>Within a quoted text, two quotes stand for one. An unclosed one gives 0.</summary>
    private static int EndOfWord(string text, int start)
    {
        if (text[start] != '"')
        {
            return text.AsSpan(start).IndexOfAny(Ends) is >= 0 and int length ? start + length : text.Length;
        }

        int end = start;
        do
        {
            end = text.IndexOf('"', end + 1) + 1;
        }
        while (end > 0 && end < text.Length && text[end] == '"');
        return end;
    }
}
