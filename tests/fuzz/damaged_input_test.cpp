#include "tests/fuzz/targets.h"

#include <QTest>
#include <random>

using namespace flingbn::test;

namespace {

void damage(std::string& bytes, std::mt19937& random) {
    static const std::vector<std::string> tokens = {
        "-1", "0", "99999999", "1e308", "nan", "\n", ",", "\"", "\xFF\xFF\xFF\x7F", std::string(4, '\0')};
    const std::size_t at = random() % (bytes.size() + 1);
    const std::string& token = tokens[random() % tokens.size()];
    switch (random() % 5) {
    case 0:
        bytes.resize(at);
        break;
    case 1:
        bytes.erase(at, 1 + random() % 8);
        break;
    case 2:
        bytes.insert(at, token);
        break;
    case 3:
        bytes.replace(at, token.size(), token);
        break;
    default:
        bytes.replace(at, 1, 1, static_cast<char>(random()));
    }
}

} // namespace

/// A quick, seeded pass over the fuzz targets: damaged input gives sound curves or an Error, and nothing else.
class DamagedInputTest : public QObject {
    Q_OBJECT
private slots:
    void isReadOrRefused() {
        std::mt19937 random(1);
        for (const FuzzTarget& target : fuzzTargets()) {
            int accepted = 0;
            constexpr int rounds = 2000;
            for (const std::string& seed : target.seeds) {
                QVERIFY2(target.run(seed), (target.name + ": " + seed).c_str());
            }
            for (int round = 0; round < rounds; ++round) {
                std::string bytes = target.seeds[round % target.seeds.size()];
                for (int faults = 1 + round % 3; faults > 0; --faults) {
                    damage(bytes, random);
                }
                try {
                    accepted += target.run(bytes) ? 1 : 0;
                } catch (const std::exception& fault) {
                    QFAIL((target.name + ", round " + std::to_string(round) + ": " + fault.what()).c_str());
                }
            }
            QVERIFY2(accepted > 0 && accepted < rounds, target.name.c_str());
        }
    }
};

QTEST_GUILESS_MAIN(DamagedInputTest)
#include "damaged_input_test.moc"
