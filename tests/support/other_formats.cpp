#include "tests/support/other_formats.h"

#include "tests/support/sample_files.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace flingbn::test {
namespace {

constexpr int samples = 200;

struct Bytes {
    std::string text;
    std::endian order = std::endian::little;

    template <typename T>
    Bytes& add(T value) {
        return put(text.size(), value);
    }

    template <typename T>
    Bytes& put(std::size_t at, T value) {
        auto raw = std::bit_cast<std::array<char, sizeof(T)>>(value);
        if (order != std::endian::native) {
            std::ranges::reverse(raw);
        }
        return write(at, {raw.data(), raw.size()});
    }

    Bytes& write(std::size_t at, std::string_view part) {
        text.resize(std::max(text.size(), at + part.size()));
        text.replace(at, part.size(), part);
        return *this;
    }
};

std::string xdfChunk(int tag, int stream, const std::string& content) {
    return Bytes()
               .add<std::uint8_t>(4)
               .add<std::uint32_t>(content.size() + 6)
               .add<std::uint16_t>(tag)
               .add(stream)
               .text +
           content;
}

} // namespace

std::string gdfSample(int version, bool ended) {
    Bytes file{std::string(768, '\0')};
    file.write(0, version == 1 ? "GDF 1.25" : "GDF 2.20").put<std::int64_t>(184, version == 1 ? 768 : 3);
    file.put<std::int64_t>(236, 2).put(244, 1).put(248, 1).put(252, 2);
    for (int c = 0; c < 2; ++c) {
        file.write(256 + 16 * c, c == 0 ? "C3" : "C4").put(464 + 8 * c, -0.5).put(480 + 8 * c, 0.5);
        if (version == 1) {
            file.write(448 + 8 * c, "mV").put<std::int64_t>(496 + 8 * c, -1000).put<std::int64_t>(512 + 8 * c, 1000);
        } else {
            file.put<std::uint16_t>(460 + 2 * c, 4274).put(496 + 8 * c, -1000.0).put(512 + 8 * c, 1000.0);
        }
        file.put(688 + 4 * c, 100).put(696 + 4 * c, c == 0 ? 3 : 16);
    }
    for (int i = 0; i < 2 * samples; ++i) {
        const int c = i / 100 % 2;
        const int value = storedSample(c, i / 200 * 100 + i % 100);
        c == 0 ? file.add<std::int16_t>(value) : file.add<float>(value);
    }
    const int events = ended ? 2 : 1;
    version == 1 ? file.add(1 + (100 << 8)).add(events) : file.add(1 + (events << 8)).add(100.0F);
    if (ended) {
        return file.add(51).add(151).add<std::uint16_t>(7).add<std::uint16_t>(0x8007).text;
    }
    return file.add(51).add<std::uint16_t>(7).text;
}

std::string neuroscanSample(bool wide) {
    const int frame = wide ? 8 : 4;
    Bytes file{std::string(1050, '\0')};
    file.write(0, "Version 3.0").put<std::uint16_t>(370, 2).put<std::uint16_t>(376, 100).put(864, samples);
    file.put(886, 1050 + samples * frame).put(894, 1);
    for (int c = 0; c < 2; ++c) {
        file.write(900 + 75 * c, c == 0 ? "C3" : "C4")
            .put<std::int16_t>(947 + 75 * c, 10)
            .put(959 + 75 * c, 204.8F)
            .put(971 + 75 * c, 0.5F);
    }
    for (int i = 0; i < 2 * samples; ++i) {
        wide ? file.add(storedSample(i % 2, i / 2) + 10) : file.add<std::int16_t>(storedSample(i % 2, i / 2) + 10);
    }
    return file.add<std::uint8_t>(1).add(8).add(0).add(7).add(1050 + 51 * frame).text;
}

std::string egiSample(bool segmented) {
    Bytes file{{}, std::endian::big};
    file.add(segmented ? 3 : 2)
        .put<std::int16_t>(20, 100)
        .add<std::int16_t>(2)
        .add<std::int16_t>(1)
        .add<std::int16_t>(4)
        .add<std::int16_t>(8);
    if (segmented) {
        file.add<std::int16_t>(2).text += "\4left\5right";
        file.add<std::int16_t>(2);
    }
    file.add(segmented ? 100 : samples).add<std::int16_t>(1).text += "DIN7";
    for (int i = 0; i < samples; ++i) {
        if (segmented && i % 100 == 0) {
            file.add<std::int16_t>(1 + i / 100).add(0);
        }
        file.add<std::int16_t>(storedSample(0, i))
            .add<std::int16_t>(storedSample(1, i))
            .add<std::int16_t>(i / 5 == 10 ? 1 : 0);
    }
    return file.text;
}

std::map<std::string, std::string> mffSample() {
    Bytes signal;
    signal.add(1).add(36).add(800).add(2).add(0).add(400).add(32 + (100 << 8)).add(32 + (100 << 8)).add(0);
    for (int i = 0; i < 2 * samples; ++i) {
        if (i == samples) {
            signal.add(0);
        }
        signal.add<float>(storedSample(i / 100 % 2, i / 200 * 100 + i % 100));
    }
    const auto event = [](const std::string& seconds) {
        return "<event><beginTime>2020-01-01T10:00:" + seconds + "+01:00</beginTime><code>7</code></event>";
    };
    return {
        {"signal1.bin", signal.text},
        {"info.xml", "<fileInfo><recordTime>2020-01-01T10:00:00.250000+01:00</recordTime></fileInfo>"},
        {"info1.xml",
         "<a><calibration><type>GCAL</type><channels><ch>0.5</ch><ch>0.5</ch></channels></calibration></a>"},
        {"epochs.xml",
         "<epochs><epoch><beginTime>0</beginTime><firstBlock>1</firstBlock><lastBlock>1</lastBlock></epoch>"
         "<epoch><beginTime>9000000</beginTime><firstBlock>2</firstBlock><lastBlock>2</lastBlock></epoch></epochs>"},
        {"Events_a.xml", "<eventTrack>" + event("00.750000") + event("09.750000") + "</eventTrack>"}};
}

std::string xdfSample(bool twin) {
    const auto header = [](const std::string& name) {
        return "<info><name>" + name +
               "</name><type>EEG</type><channel_count>2</channel_count><nominal_srate>100</nominal_srate>"
               "<channel_format>float32</channel_format><desc><channels><channel><label>C3</label></channel>"
               "<channel><label>C4</label><unit>microvolts</unit></channel></channels></desc></info>";
    };
    std::string file = "XDF:" + xdfChunk(2, 1, header("amp")) + (twin ? xdfChunk(2, 3, header("cap")) : "");
    file += xdfChunk(2, 2,
                     "<info><name>keys</name><channel_count>1</channel_count><nominal_srate>0</nominal_srate>"
                     "<channel_format>string</channel_format></info>");
    for (int first = 0; first < samples; first += 40) {
        Bytes chunk;
        chunk.add<std::uint8_t>(1).add<std::uint8_t>(40);
        for (int i = first; i < first + 40; ++i) {
            i == first ? chunk.add<std::uint8_t>(8).add(500 + i / 100.0) : chunk.add<std::uint8_t>(0);
            chunk.add(0.5F * storedSample(0, i)).add(0.5F * storedSample(1, i));
        }
        file += xdfChunk(3, 1, chunk.text) + (twin ? xdfChunk(3, 3, chunk.text) : "");
    }
    return file + xdfChunk(3, 2, Bytes{"\1\1\x08"}.add(400.5).text + "\1\1" + "7") +
           xdfChunk(4, 2, Bytes().add(400.0).add(100.0).text);
}

std::string troubledXdfSample() {
    std::string file = xdfSample();
    file.erase(file.find("string</channel_format></info>") + 30);
    file.replace(file.find("C4"), 2, "\xC4h");
    for (int first = 0; first < 2030; first += 10) {
        const double clock = first < 1000 ? 500 : -8; // on the recorder's clock, the stream starts at 0
        Bytes chunk;
        chunk.add<std::uint8_t>(1).add<std::uint8_t>(10);
        for (int i = first; i < first + 10; ++i) {
            chunk.add<std::uint8_t>(8).add(clock + i / 100.0).add<float>(i).add<float>(i % 7);
        }
        file += first >= 500 && first < 530 ? "" : xdfChunk(3, 1, chunk.text);
        file += first % 400 == 100 ? xdfChunk(4, 1, Bytes().add(clock + first / 100.0).add(-clock).text) : "";
    }
    for (const double seconds : {7, 15}) {
        file += xdfChunk(3, 2, Bytes{"\1\1\x08"}.add(seconds).text + "\1\1" + "7");
    }
    return file;
}

std::string openDocumentSample() {
    const auto text = [](const std::string& words) {
        return "<table-cell value-type='string'><annotation><p>why?</p></annotation><p>" + words + "</p></table-cell>";
    };
    const auto row = [&](const std::string& id, const std::string& day, const std::string& value) {
        return "<table-row>" + text(id) + "<table-cell value-type='date' date-value='2024-03-" + day +
               "'/><table-cell number-columns-repeated='2' "
               "value-type='float' value='" +
               value + "'><p>rounded</p></table-cell><table-cell number-columns-repeated='16000'/></table-row>";
    };
    return "<document><table name='Notes'><table-row>" + text("Nothing") +
           "</table-row></table><table name='Visits'><table-row>" + text("id") + text("date") + text("a") +
           text("<span>b</span>") + "</table-row>" + row("p", "01", "1.5") + row("p", "03", "2") + row("q", "10", "4") +
           row("q", "15", "7") +
           "<table-row number-rows-repeated='1000000'><table-cell/></table-row></table></document>";
}

} // namespace flingbn::test
