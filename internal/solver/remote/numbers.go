package remote

import "encoding/binary"

// Encode writes the version and then some numbers.
func Encode(numbers []int) []byte {
	data := []byte{Version}
	for _, number := range numbers {
		data = binary.AppendVarint(data, int64(number))
	}
	return data
}

// Decode is the inverse of Encode.
func Decode(data []byte) (numbers []int, err error) {
	if len(data) == 0 || data[0] != Version {
		return nil, ErrForeign
	}
	for data = data[1:]; len(data) > 0; {
		number, size := binary.Varint(data)
		if size <= 0 {
			return nil, ErrForeign
		}
		numbers, data = append(numbers, int(number)), data[size:]
	}
	return numbers, nil
}
