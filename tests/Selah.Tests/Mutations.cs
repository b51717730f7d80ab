using System.Text;

namespace Selah.Tests;

/// <summary>Seeded random damage to a sample, for fuzzing.</summary>
internal static class Mutations
{
    public static IEnumerable<byte[]> Of(string sample, int rounds)
    {
        var random = new Random(1);
        var original = Encoding.UTF8.GetBytes(sample);
        for (var round = 0; round < rounds; round++)
        {
            List<byte> bytes = [.. original];
            for (var edits = random.Next(1, 6); edits > 0 && bytes.Count > 0; edits--)
            {
                var at = random.Next(bytes.Count);
                switch (random.Next(4))
                {
                    case 0:
                        bytes[at] = (byte)random.Next(256);
                        break;
                    case 1:
                        bytes.RemoveRange(at, Math.Min(random.Next(12), bytes.Count - at));
                        break;
                    case 2:
                        bytes.InsertRange(at, original.AsSpan(random.Next(original.Length - 20), random.Next(20)));
                        break;
                    default:
                        bytes.RemoveRange(at, random.Next(8) == 0 ? bytes.Count - at : 1);
                        break;
                }
            }
            yield return [.. bytes];
        }
    }
}
