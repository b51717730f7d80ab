using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>A set of words that any file may add to. A check that asks for one depends on that word alone.</summary>
internal sealed class WordIndex
{
    private readonly MentionIndex _mentions;
    private readonly Key _topic;

    public WordIndex(Codebase codebase, string topic, Func<FileDeclarations, IEnumerable<string>> wordsIn)
    {
        (_mentions, _topic) = (codebase.Mentions, Key.Of(topic));
        _mentions.AddFinder(file => wordsIn(file).Select(word => new Mention(SubjectOf(word))));
    }

    public bool Contains(string word) => _mentions.Of(SubjectOf(word)).Any();

    private Key SubjectOf(string word) => _topic.And(Key.Of(word));
}
