using System.Security.Cryptography;
using System.Text;

namespace CellMatch.Tests.Model;

public class Sha256Tests
{
    [Fact]
    public void It_agrees_with_the_system_at_every_length_of_padding()
    {
        foreach (string text in Enumerable.Range(0, 200).Select(length => string.Concat(Enumerable.Range(0, length).Select(at => (char)(at + 32)))))
        {
            Assert.Equal(SHA256.HashData(Encoding.UTF8.GetBytes(text)), Sha256.Of(text));
        }
    }
}
