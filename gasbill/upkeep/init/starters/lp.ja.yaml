# LPガス販売店向けの料金表のひな形です。数値はすべて架空の記入例です。
# 自社の数値に書き換えてから、このフォルダーを `gasbill check` で検証してください。
format: 1
utility: my-lp                # --utility に指定するID
name: {ja: わたしのLPガス, en: My LP Gas}
from: 2025-04                 # 最初の検針月
tax: 税抜                     # または 税込。このファイルの金額すべてに適用します
subsidy: none                 # 国の支援はLPガスには適用されません
meter_step: 0.1               # 指針は0.1m3未満を切り捨てます
standard_usage: 10            # 標準家庭の1か月の使用量（m3）

adjustment: none              # 原料費調整なし。ある場合は、次のどちらかに置き換えます
# adjustment:                 # 毎月の調整額を `gasbill prices add --adjustment` で登録する
#   by_month: {2025-04: 12.5}
# adjustment:                 # 自社の算式で求める。値は `gasbill prices add --price cp=...` で登録
#   average_price: (cp_before + cp) / 2 * tts + freight
#   base_price: 65700         # 基準平均原料価格（円/t）
#   yield: 0.482              # 産気率（m3/kg）

plans:
  general:
    name: {ja: 一般料金, en: General}
    basic_charge: 2000
    blocks:                   # 段階別の従量料金。各行の単価は、その範囲の使用量にだけ掛かります
      - {up_to: 5, base_unit_rate: 700}
      - {up_to: 20, base_unit_rate: 650}
      - {base_unit_rate: 600}

fees:
  equipment:                  # 0円でも表示が必要です。金額は検針ファイルの「設備料金」列から読みます
    name: {ja: 設備料金, en: Equipment charge}
    yen: given
    automatic: true
    part: equipment
  brought-forward:
    name: {ja: 前月繰越, en: Brought forward}
    yen: given
    part: balance             # 消費税の対象外で、売上に含めません

proration:                    # 日割計算。up_to 日以下と from 日以上が対象です。契約内容に合わせてください
  regular: {up_to: 24, from: 36}
  moving: {up_to: 29, from: 36}

rounding:
  tax: {to: 1, mode: toward-zero}   # 消費税は切捨て。四捨五入は half-up、切上げは away-from-zero

# payment: {due_days: 30, holidays: banks}   # 支払期限

printed:                      # 別途計算した請求額。`gasbill check` が検算します
  - {month: 2025-04, given: {usage: 12.3, fees: {equipment: 500}}, tax: 1074, total: 11819}

caveats:                      # 数値を書き換え終えたら削除してください
  - kind: unverified-figure
    message: この料金表には、ひな形の記入例の数値が残っています。
