using System.Text;

namespace Survival.Ingest.Tests;

/// <summary>Breaks a sound file in a few random places.</summary>
internal static class Damage
{
    private static readonly byte[][] Pieces =
    [
        [0], [0xFF], [0xC3], [0xEF, 0xBF, 0xBE],
        .. new[]
        {
            "\"", "\"\"", ",", ";", "\t", "\n", "\r", " ", "{", "}", "[", "]", ":", "\\", "\\ud800", "-", ".", "/", "#", "&a", "*a", "!!", "? ", "|",
                "NaN", "null",
            "1e999", "99999999999999999999", "0000", "9999-12-31", "0001-01-01", "+14:00", "24:00", "PM", "Total", "\"asset\":", "\"events\":", "=\"",
                "(", "１",
        }.Select(Encoding.UTF8.GetBytes),
    ];

    public static byte[] Of(byte[] sound, Random random)
    {
        var bytes = sound.ToList();
        for (var changes = random.Next(1, 5); changes > 0 && bytes.Count > 0; changes--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(random.Next(1, 20), bytes.Count - at);
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, random.Next(4) == 0 ? bytes.Count - at : length);
                    break;
                case 1:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case 2 or 3:
                    bytes[at] = (byte)(random.Next(2) == 0 ? random.Next(256) : '0' + random.Next(10));
                    break;
                default:
                    bytes.RemoveRange(at, random.Next(2) == 0 ? 0 : Math.Min(length, 4));
                    bytes.InsertRange(at, Pieces[random.Next(Pieces.Length)]);
                    break;
            }
        }

        return [.. bytes];
    }
}
