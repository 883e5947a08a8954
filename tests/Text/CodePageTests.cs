using EdgeController.Tests.Series;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Tests.Text;

public class CodePageTests
{
    [Theory]
    [InlineData(949, "날짜,시간,사용량(kWh),최대수요(kW)")]
    [InlineData(949, "검침일,유효전력량,역률")]
    [InlineData(949, "name: 서울 제2공장 옥상")]
    [InlineData(932, "年月日,時刻,買電量(kWh),売電量(kWh)")]
    [InlineData(932, "データ取得日,エアコン")]
    [InlineData(936, "日期,时间,正向有功电量(kWh)")]
    [InlineData(936, "采集时刻,逆变器输出功率")]
    [InlineData(950, "日期,時間,用電度數")]
    [InlineData(1251, "Дата;Время;Потребление, кВт·ч")]
    [InlineData(20866, "Дата;Время;Потребление")]
    [InlineData(866, "Дата;Время;Потребление")]
    [InlineData(1250, "Datum;Čas;Spotřeba;Přetok do sítě")]
    [InlineData(1252, "Datum;Zählerstand;Größe;°C;m³")]
    [InlineData(1252, "Période;Énergie consommée à la maison;Coût (€)")]
    [InlineData(1252, "Tromsø;Forbruk på målepunkt")]
    public void A_heading_shows_its_code_page(int codePage, string text) =>
        Assert.Equal(codePage, CodePageGuess.Of(Encodings.CodePage(codePage).GetBytes(text)).Best.CodePage);

    [Fact]
    public void A_doubt_is_named_and_the_flag_settles_it()
    {
        var bytes = Encodings.CodePage(1253).GetBytes(TestFiles.Hourly("Ενέργεια", [3, 1, 2]));
        Assert.Contains(
            "give --encoding",
            Assert.Throws<InputException>(() => TestFiles.Read(bytes, "Ενέργεια")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(TestFiles.Read(bytes, "2").Understanding, line => line.Contains("give --encoding", StringComparison.Ordinal));
        Assert.Equal(2, TestFiles.Read(bytes, "Ενέργεια", new() { Encoding = Encodings.Named("Windows-1253") }).Mean);
    }

    [Theory]
    [InlineData("version: 1\nname: 우리집 전력\n", 1)]
    [InlineData("version: 1\nname: home # 우리집 전력\n", 0)]
    public void A_settings_file_in_another_code_page_gets_a_warning_where_it_matters(string text, int warnings)
    {
        var findings = new Findings();
        YamlDocument.Read(TextFile.Decode("f.yaml", Encodings.CodePage(949).GetBytes(text)), 1, findings, root => root["name"].Text());
        Assert.Equal(
            warnings,
            findings.Warnings.Count(warning => warning.Line == 2 && warning.Message.Contains("Korean (cp949)", StringComparison.Ordinal))
        );
    }
}
