using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;

namespace CvDvQuantum.Plots;

/// <summary>Makes Skia's SVG fit to be scaled, and to share a web page with others.</summary>
internal static class SvgTidier
{
    public static string Tidy(string svg)
    {
        var root = XElement.Parse(svg);
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");

        // Every picture calls its first image img_0, so two on a page would show the same map.
        var prefix = "p" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(svg)))[..8];
        foreach (var attribute in root.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => prefix + attribute.Value,
                "href" or "clip-path" => attribute.Value.Replace("#", "#" + prefix, StringComparison.Ordinal),
                "x" or "y" => attribute.Value.TrimEnd(',', ' '),
                "font-family" => attribute.Value + ", sans-serif",
                _ => attribute.Value,
            };
        }
        foreach (var text in root.Descendants(root.Name.Namespace + "text"))
            text.Value = text.Value.Trim();
        return root.ToString(SaveOptions.DisableFormatting);
    }
}
